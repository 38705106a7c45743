package io.aloha.server.plugin;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints what the operator last saw. */
@Command(name = "status", description = "Shows a cluster's groups, conditions and progress.")
final class StatusCommand implements Runnable {
  private static final String CLEAR_SCREEN = "\033[H\033[2J";

  @Mixin private final Target target = new Target();

  @Option(
      names = {"-w", "--watch"},
      description = "Show it again at each change, until interrupted.")
  private boolean watch;

  @Override
  public void run() {
    Changes changes = new Changes();
    if (!watch) {
      changes.show("", StatusView.lines(target.cluster()));
      return;
    }
    String prefix = isTerminal() ? CLEAR_SCREEN : "\n";
    target.watch(
        cluster -> {
          changes.show(prefix, StatusView.lines(cluster));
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
