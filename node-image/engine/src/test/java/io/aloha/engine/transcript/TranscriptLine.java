package io.aloha.engine.transcript;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Steps through one line of a transcript, with its continuation lines joined to it. */
final class TranscriptLine {
  private static final Pattern REPEAT = Pattern.compile("\\*(\\d{1,8})");
  private static final Pattern HEX_BYTE = Pattern.compile("\\p{XDigit}{2}");

  private final String place;
  private final String text;
  private int position;

  TranscriptLine(String place, String text) {
    this.place = place;
    this.text = text;
  }

  String place() {
    return place;
  }

  /** What has not been taken yet, from its first character that is no space. */
  String rest() {
    skipSpaces();
    return text.substring(position);
  }

  String takeRest() {
    String rest = rest();
    position = text.length();
    return rest;
  }

  /** Takes these characters if they come next, after any spaces. */
  boolean take(String expected) {
    skipSpaces();
    return takeAdjacent(expected);
  }

  boolean takeAdjacent(String expected) {
    boolean found = text.startsWith(expected, position);
    position += found ? expected.length() : 0;
    return found;
  }

  @Nullable MatchResult take(Pattern expected) {
    skipSpaces();
    return takeAdjacent(expected);
  }

  @Nullable MatchResult takeAdjacent(Pattern expected) {
    Matcher matcher = expected.matcher(text).region(position, text.length());
    if (!matcher.lookingAt()) {
      return null;
    }
    position = matcher.end();
    return matcher.toMatchResult();
  }

  /** Takes a string whose opening quote has been taken, and any count of repeats behind it. */
  String takeQuoted() {
    StringBuilder bytes = new StringBuilder();
    for (char next = takeInString(); next != '"'; next = takeInString()) {
      bytes.append(next == '\\' ? takeEscaped() : next);
    }
    MatchResult repeat = takeAdjacent(REPEAT);
    return bytes.toString().repeat(repeat == null ? 1 : Integer.parseInt(repeat.group(1)));
  }

  void requireEnd() {
    if (!rest().isEmpty()) {
      throw error("unexpected text at the end of the line: " + rest());
    }
  }

  IllegalArgumentException error(String what) {
    return new IllegalArgumentException(place + ": " + what);
  }

  private char takeEscaped() {
    char kind = takeInString();
    MatchResult digits = kind == 'x' ? takeAdjacent(HEX_BYTE) : null;
    if (digits != null) {
      return (char) Integer.parseInt(digits.group(), 16);
    }
    return switch (kind) {
      case '"', '\\' -> kind;
      case 'r' -> '\r';
      case 'n' -> '\n';
      default -> throw error("bad escape \\" + kind + "; use \\\", \\\\, \\r, \\n or \\xHH");
    };
  }

  private char takeInString() {
    if (position == text.length()) {
      throw error("a string has no closing quote");
    }
    return text.charAt(position++);
  }

  private void skipSpaces() {
    while (text.startsWith(" ", position)) {
      position++;
    }
  }
}
