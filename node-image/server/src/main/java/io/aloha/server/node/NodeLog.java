package io.aloha.server.node;

import io.aloha.engine.host.EventLog;
import io.aloha.server.log.LogFormat;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A node's log: one line an event, with its time, its level and the node's name. */
final class NodeLog implements EventLog {
  private final LogFormat format = LogFormat.chosen();
  private final String name;
  private final Consumer<String> lines;

  NodeLog(String name, Consumer<String> lines) {
    this.name = name;
    this.lines = lines;
  }

  @Override
  public void info(String line) {
    write("INFO", line, null);
  }

  @Override
  public void warn(String line) {
    write("WARN", line, null);
  }

  /** Writes the stack trace of a failure that nobody foresaw. */
  void trace(Throwable failure) {
    write("ERROR", "failed unexpectedly", failure);
  }

  private void write(String level, String line, @Nullable Throwable cause) {
    format.lines(level, name, line, cause).forEach(lines);
  }
}
