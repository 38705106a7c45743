package io.aloha.server.plugin;

import io.aloha.engine.host.HaltException;
import io.aloha.server.client.Problems;
import io.aloha.server.release.Version;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code kubectl aloha} command. */
@Command(
    name = "kubectl aloha",
    description = "Shows and steers an AlohaCluster.",
    versionProvider = Version.class,
    scope = ScopeType.INHERIT,
    synopsisSubcommandLabel = "COMMAND",
    usageHelpAutoWidth = true,
    subcommands = {
      StatusCommand.class,
      SwitchoverCommand.class,
      RestartCommand.class,
      CliCommand.class,
      BackupCommand.class
    })
public final class Plugin {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Plugin() {}

  public static void main(String[] arguments) {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy)));
    System.exit(
        new CommandLine(new Plugin())
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure))
            .execute(arguments));
  }

  private static int failed(Exception failure) {
    String problem =
        failure instanceof HaltException
            ? String.valueOf(failure.getMessage())
            : "unexpected " + failure;
    System.err.println("kubectl aloha: " + Problems.oneLine(problem));
    return ExitCode.SOFTWARE;
  }
}
