package io.aloha.tools.cli;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.document.NewerFormatException;
import io.aloha.server.node.NodeCommand;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.client.FailureMessages;
import io.aloha.tools.release.ReleaseVersion;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The {@code aloha} command. */
@Command(
    name = "aloha",
    description = "A sharded, replicated, in-memory database that Redis clients talk to.",
    mixinStandardHelpOptions = true,
    versionProvider = ReleaseVersion.class,
    scope = ScopeType.INHERIT,
    synopsisSubcommandLabel = "COMMAND",
    usageHelpAutoWidth = true)
public final class Main {
  /** The JVM takes 3, for running out of memory. */
  private static final int NO_USE_TRYING_AGAIN = 4;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(commandLine(arguments).execute(arguments));
  }

  /** Builds only the command that is asked for, as every node's start pays for this. */
  static CommandLine commandLine(String... arguments) {
    Map<String, Object> commands = new LinkedHashMap<>();
    commands.put("demo", DemoCommand.class);
    commands.put("local", LocalCommand.class);
    commands.put("status", StatusCommand.class);
    commands.put("validate", ValidateCommand.class);
    commands.put("recover", RecoverCommand.class);
    commands.put("keep", KeepCommand.class);
    commands.put("backup", BackupCommand.class);
    commands.put("kube", KubeCommand.class);
    commands.put("chaos", CheckoutCommand.Chaos.class);
    commands.put("bench", CheckoutCommand.Bench.class);
    commands.put("node", NodeCommand.class);
    commands.put("completion", new CompletionCommand(Main::commandLine));
    if (arguments.length > 0 && commands.containsKey(arguments[0])) {
      commands.keySet().removeIf(name -> !name.equals(arguments[0]));
    }
    CommandLine aloha = new CommandLine(new Main());
    commands.forEach(aloha::addSubcommand);
    return aloha
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::misused)
        .setExecutionExceptionHandler(Main::failed);
  }

  private static int misused(ParameterException problem, String[] arguments) {
    CommandLine command = problem.getCommandLine();
    if (arguments.length == 0) {
      command.usage(command.getErr());
    } else {
      String name = command.getCommandSpec().qualifiedName();
      report(command, "%s; see '%s --help'".formatted(problem.getMessage(), name));
    }
    return ExitCode.USAGE;
  }

  private static int failed(Exception failure, CommandLine command, ParseResult parsed) {
    if (failure instanceof BackupException stopped) {
      report(command, stopped.getMessage());
      return stopped.reason().isFinal() ? NO_USE_TRYING_AGAIN : ExitCode.SOFTWARE;
    }
    report(
        command,
        failure instanceof HaltException || failure instanceof NewerFormatException
            ? String.valueOf(failure.getMessage())
            : "unexpected " + failure + origin(failure));
    return ExitCode.SOFTWARE;
  }

  private static String origin(Exception failure) {
    return failure.getStackTrace().length == 0 ? "" : " at " + failure.getStackTrace()[0];
  }

  private static void report(CommandLine command, String problem) {
    command.getErr().println("aloha: " + FailureMessages.oneLine(problem));
  }
}
