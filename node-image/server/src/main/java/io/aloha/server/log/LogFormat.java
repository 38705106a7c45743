package io.aloha.server.log;

import io.aloha.cluster.HaltException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How events are written. */
public enum LogFormat {
  /** A stack trace follows its event, indented so that none of its lines can pass for one. */
  TEXT {
    @Override
    public List<String> lines(
        String level, String source, String message, @Nullable Throwable cause) {
      List<String> lines = new ArrayList<>();
      lines.add(now() + " " + level + " " + escape(source + " " + message));
      if (cause != null) {
        trace(cause).lines().forEach(line -> lines.add("  " + escape(line.strip())));
      }
      return lines;
    }

    @Override
    public String exitMessage(String source, String message) {
      return escape(message);
    }
  },

  /** One object a line, in ASCII, which no locale can garble. */
  JSON {
    @Override
    public List<String> lines(
        String level, String source, String message, @Nullable Throwable cause) {
      return List.of(
          "{\"time\":%s,\"level\":%s,\"source\":%s,\"message\":%s%s}"
              .formatted(
                  quote(now()),
                  quote(level),
                  quote(source),
                  quote(message),
                  cause == null ? "" : ",\"stack\":" + quote(trace(cause))));
    }

    @Override
    public String exitMessage(String source, String message) {
      return lines("ERROR", source, message, null).get(0);
    }
  };

  private static final String VARIABLE = "ALOHA_LOG_FORMAT";
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter();

  /** An event that happens now. */
  public abstract List<String> lines(
      String level, String source, String message, @Nullable Throwable cause);

  /** The line with which a process ends. As text it is bare, like any command's error. */
  public abstract String exitMessage(String source, String message);

  /** The format that the environment asks for. */
  public static LogFormat chosen() {
    return JSON.name().equalsIgnoreCase(System.getenv(VARIABLE)) ? JSON : TEXT;
  }

  /** Refuses an environment that asks for an unknown format. */
  public static void checkChoice() {
    String choice = System.getenv(VARIABLE);
    if (choice != null && !choice.isEmpty() && !chosen().name().equalsIgnoreCase(choice)) {
      throw new HaltException(VARIABLE + " must be text or json, but is '" + choice + "'");
    }
  }

  /** Spells out whatever could break a line, steer a terminal or reorder text. */
  public static String escape(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      switch (Character.getType(next)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            spell(next, out);
        default -> out.append(next);
      }
    }
    return out.toString();
  }

  private static String quote(String text) {
    StringBuilder out = new StringBuilder(text.length() + 2).append('"');
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next == '"' || next == '\\') {
        out.append('\\').append(next);
      } else if (next < ' ' || next > '~') {
        spell(next, out);
      } else {
        out.append(next);
      }
    }
    return out.append('"').toString();
  }

  private static void spell(char character, StringBuilder out) {
    out.append("\\u").append(HexFormat.of().toHexDigits(character));
  }

  private static String now() {
    return TIME.format(Instant.now());
  }

  private static String trace(Throwable cause) {
    StringWriter text = new StringWriter();
    cause.printStackTrace(new PrintWriter(text));
    return text.toString();
  }
}
