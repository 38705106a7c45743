package io.aloha.tools.plugin;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints what the operator last saw. */
@Command(name = "status", description = "Shows a cluster's groups, conditions and progress.")
final class PluginStatusCommand implements Runnable {
  private static final String CLEAR_SCREEN = "\033[H\033[2J";

  @Mixin private final TargetCluster target = new TargetCluster();

  @Option(
      names = {"-w", "--watch"},
      description = "Show it again at each change, until interrupted.")
  private boolean watch;

  @Override
  public void run() {
    ChangePrinter changes = new ChangePrinter();
    if (!watch) {
      changes.show("", ResourceStatusView.lines(target.cluster()));
      return;
    }
    String prefix = isTerminal() ? CLEAR_SCREEN : "\n";
    target.watch(
        cluster -> {
          changes.show(prefix, ResourceStatusView.lines(cluster));
          return System.out.checkError();
        });
  }

  /**
   * From Java 22 to 24 there is a console without a terminal too, which only costs some escapes.
   */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    return System.console() != null;
  }
}
