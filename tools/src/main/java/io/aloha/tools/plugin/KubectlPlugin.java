package io.aloha.tools.plugin;

import io.aloha.cluster.HaltException;
import io.aloha.server.thread.DaemonThreads;
import io.aloha.tools.client.FailureMessages;
import io.aloha.tools.release.ReleaseVersion;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code kubectl aloha} command. */
@Command(
    name = "kubectl aloha",
    description = "Shows and steers an AlohaCluster.",
    versionProvider = ReleaseVersion.class,
    scope = ScopeType.INHERIT,
    synopsisSubcommandLabel = "COMMAND",
    usageHelpAutoWidth = true,
    subcommands = {
      PluginStatusCommand.class,
      SwitchoverCommand.class,
      RestartCommand.class,
      PluginKeepCommand.class,
      RedisCliCommand.class,
      PluginBackupCommand.class
    })
public final class KubectlPlugin {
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

  private KubectlPlugin() {}

  public static void main(String[] arguments) {
    DaemonThreads.atExit(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroy));
    System.exit(
        new CommandLine(new KubectlPlugin())
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure))
            .execute(arguments));
  }

  private static int failed(Exception failure) {
    String problem =
        failure instanceof HaltException
            ? String.valueOf(failure.getMessage())
            : "unexpected " + failure;
    System.err.println("kubectl aloha: " + FailureMessages.oneLine(problem));
    return ExitCode.SOFTWARE;
  }
}
