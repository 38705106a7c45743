package io.aloha.server.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/** The process's log, on standard error. Any thread may use it. */
public final class ConsoleLog {
  private static final int MAX_STRAY_BYTES = 16 << 10;

  private static volatile @Nullable PrintStream captured;

  private ConsoleLog() {}

  /** Writes a line that {@link LogFormat} has made. */
  public static void print(String line) {
    PrintStream real = captured;
    (real == null ? System.err : real).println(line);
  }

  /** Writes an event in one piece, so that no other comes between its lines. */
  public static void log(String level, String source, String message, @Nullable Throwable cause) {
    print(String.join("\n", LogFormat.chosen().lines(level, source, message, cause)));
  }

  /** From now on, each line that a procedure or a library prints becomes an event. */
  public static synchronized void captureStandardStreams() {
    if (captured == null) {
      captured = System.err;
      System.setOut(new PrintStream(new LineLogger("INFO", "stdout"), false, UTF_8));
      System.setErr(new PrintStream(new LineLogger("WARN", "stderr"), false, UTF_8));
    }
  }

  private static final class LineLogger extends OutputStream {
    private final ByteArrayOutputStream line = new ByteArrayOutputStream();
    private final String level;
    private final String source;

    LineLogger(String level, String source) {
      this.level = level;
      this.source = source;
    }

    @Override
    public void write(int next) {
      if (next != '\n') {
        line.write(next);
      }
      if (next == '\n' ? line.size() > 0 : line.size() >= MAX_STRAY_BYTES) {
        log(level, source, line.toString(UTF_8), null);
        line.reset();
      }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      for (int i = offset; i < offset + length; i++) {
        write(bytes[i]);
      }
    }
  }
}
