package io.aloha.engine.transcript;

import java.util.List;
import java.util.stream.Collectors;

/**
 * A reply with the type that it has on the wire, where RESP2 and RESP3 differ.
 *
 * @param text one character for each byte; empty in a collection
 * @param elements those of a map are its keys and values in turn
 */
public record WireReply(WireType type, String text, List<WireReply> elements) {
  private static final int SHOWN_BYTES = 2_000;

  public static WireReply of(WireType type) {
    return of(type, "");
  }

  public static WireReply of(WireType type, String text) {
    return new WireReply(type, text, List.of());
  }

  public static WireReply of(WireType type, List<WireReply> elements) {
    return new WireReply(type, "", elements);
  }

  boolean isError() {
    return type == WireType.ERROR;
  }

  /** The reply as a transcript would spell it. */
  @Override
  public String toString() {
    return switch (type) {
      case SIMPLE -> "+" + (text.matches("\\w+") ? text : quoted());
      case ERROR -> "-" + quoted();
      case INTEGER -> text;
      case BULK -> quoted();
      case VERBATIM -> "=" + quoted();
      case NIL -> "nil";
      case NIL_ARRAY -> "nil-array";
      case NULL -> "null";
      case ARRAY -> joined("[", "]");
      case SET -> joined("~[", "]");
      case MAP -> joined("{", "}");
      case CLOSED -> "closed";
    };
  }

  private String joined(String opening, String closing) {
    return elements.stream()
        .map(WireReply::toString)
        .collect(Collectors.joining(" ", opening, closing));
  }

  private String quoted() {
    return text.chars()
        .limit(SHOWN_BYTES)
        .mapToObj(WireReply::escaped)
        .collect(Collectors.joining("", "\"", text.length() > SHOWN_BYTES ? "\"..." : "\""));
  }

  private static String escaped(int letter) {
    return switch (letter) {
      case '"', '\\' -> "\\" + (char) letter;
      case '\r' -> "\\r";
      case '\n' -> "\\n";
      default ->
          letter < ' ' || letter > '~' ? "\\x%02x".formatted(letter) : Character.toString(letter);
    };
  }
}
