package io.aloha.tools.cli;

import io.aloha.tools.backup.ProgressListener;
import io.aloha.tools.backup.RestoredState;
import java.io.Console;
import java.time.Duration;
import java.util.Locale;

/**
 * Progress for people: one line that is redrawn on a terminal, or else a line every few seconds.
 */
final class ProgressBar implements ProgressListener {
  private static final int WIDTH = 24;
  private static final String ERASE_LINE = "\r\033[K";

  private final String label;
  private final boolean redraws = isTerminal() && !"dumb".equals(System.getenv("TERM"));
  private final Duration period = redraws ? Duration.ofMillis(100) : Duration.ofSeconds(2);
  private long drawnAt = System.nanoTime();
  private boolean unfinishedLine;

  ProgressBar(String label) {
    this.label = label;
  }

  @Override
  public synchronized void advance(double share, long keys, long bytes) {
    if (share < 1 && System.nanoTime() - drawnAt < period.toNanos()) {
      return;
    }
    drawnAt = System.nanoTime();
    int filled = (int) (share * WIDTH);
    erase();
    unfinishedLine = redraws && share < 1;
    System.out.printf(
        Locale.ROOT,
        "%s [%s%s] %3d%%  %,d keys, %s%s",
        label,
        "#".repeat(filled),
        "-".repeat(WIDTH - filled),
        (int) (share * 100),
        keys,
        size(bytes),
        unfinishedLine ? "" : System.lineSeparator());
    System.out.flush();
  }

  @Override
  public synchronized void note(String message) {
    erase();
    new TerminalEvents().warn(message);
  }

  /** Makes room for another line. */
  synchronized void erase() {
    if (unfinishedLine) {
      System.out.print(ERASE_LINE);
      System.out.flush();
      unfinishedLine = false;
    }
  }

  /** From Java 22 on there may be a console without a terminal, and a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTerminal() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }

  static String size(long bytes) {
    return bytes < 1 << 20
        ? String.format(Locale.ROOT, "%,.1f KiB", bytes / 1024.0)
        : String.format(Locale.ROOT, "%,.1f MiB", bytes / (1024.0 * 1024));
  }

  static String describe(RestoredState state) {
    return String.format(
        Locale.ROOT,
        "the backup %s (%,d keys, %s)%s as of %s, version %d",
        state.backup().name(),
        state.backup().keys(),
        size(state.backup().bytes()),
        state.version() == state.backup().version() ? "" : " and its archive",
        state.time(),
        state.version());
  }
}
