package io.aloha.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;

/** Keeps what the process writes to standard error, where libraries log, until it is closed. */
public final class CapturedStandardError implements AutoCloseable {
  private final PrintStream original = System.err;
  private final ByteArrayOutputStream captured = new ByteArrayOutputStream();

  public CapturedStandardError() {
    System.setErr(new PrintStream(captured, true, UTF_8));
  }

  /** The warnings and errors that have been logged so far. */
  public List<String> warnings() {
    return captured
        .toString(UTF_8)
        .lines()
        .filter(line -> line.contains(" WARN ") || line.contains(" ERROR "))
        .toList();
  }

  @Override
  public void close() {
    System.setErr(original);
    original.print(captured.toString(UTF_8));
  }
}
