package io.aloha.server.node;

import io.aloha.engine.host.Events;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.HexFormat;
import java.util.function.Consumer;

/** A node's log: one line an event, with its time, its level and the node's name. */
final class NodeLog implements Events {
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter();

  private final String name;
  private final Consumer<String> lines;

  NodeLog(String name, Consumer<String> lines) {
    this.name = name;
    this.lines = lines;
  }

  @Override
  public void info(String line) {
    write("INFO", line);
  }

  @Override
  public void warn(String line) {
    write("WARN", line);
  }

  /** Writes a stack trace, indented so that none of its lines can pass for an event. */
  void trace(Throwable failure) {
    StringWriter text = new StringWriter();
    failure.printStackTrace(new PrintWriter(text));
    text.toString().lines().forEach(line -> lines.accept("  " + escape(line.strip())));
  }

  /** Spells out whatever could break a line, steer a terminal or reorder text. */
  static String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      switch (Character.getType(next)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            out.append("\\u").append(HexFormat.of().toHexDigits(next));
        default -> out.append(next);
      }
    }
    return out.toString();
  }

  private void write(String level, String line) {
    lines.accept(TIME.format(Instant.now()) + " " + level + " " + escape(name + " " + line));
  }
}
