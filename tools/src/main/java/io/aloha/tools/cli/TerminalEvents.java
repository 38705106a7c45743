package io.aloha.tools.cli;

import io.aloha.engine.host.EventLog;
import io.aloha.tools.client.FailureMessages;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;

/** Shows events as they happen, a line each with the time: warnings on standard error. */
final class TerminalEvents implements EventLog {
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS ");

  @Override
  public void info(String line) {
    System.out.println(stamped(line));
  }

  @Override
  public void warn(String line) {
    System.err.println(stamped(line));
  }

  private static String stamped(String line) {
    return TIME.format(LocalTime.now(ZoneId.systemDefault())) + FailureMessages.oneLine(line);
  }
}
