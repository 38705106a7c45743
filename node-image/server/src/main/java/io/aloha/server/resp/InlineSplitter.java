package io.aloha.server.resp;

import io.aloha.commands.definition.CommandRequest;

/** Splits a typed line into words by Redis's quoting rules, undoing escapes in place. */
final class InlineSplitter {
  private final byte[] line;
  private final int end;
  private int read;
  private int written;

  private InlineSplitter(byte[] line, int start, int end) {
    this.line = line;
    this.end = end;
    read = start;
  }

  /** Adds the words, with offsets from {@code start}. Returns false if quotes do not balance. */
  static boolean split(byte[] line, int start, int end, CommandRequest into) {
    InlineSplitter splitter = new InlineSplitter(line, start, end);
    while (splitter.skipSpaces()) {
      int first = splitter.read;
      if (!splitter.word()) {
        return false;
      }
      into.add(first - start, splitter.written - first);
    }
    return true;
  }

  private boolean skipSpaces() {
    while (read < end && isSpace(line[read])) {
      read++;
    }
    return read < end;
  }

  private boolean word() {
    written = read;
    while (read < end && line[read] != ' ' && line[read] != '\t' && line[read] != '\r') {
      byte letter = line[read++];
      if (letter == '"' || letter == '\'') {
        return quoted(letter);
      }
      line[written++] = letter;
    }
    return true;
  }

  private boolean quoted(byte quote) {
    while (read < end) {
      byte letter = line[read++];
      if (letter == quote) {
        return read == end || isSpace(line[read]);
      }
      boolean escapes = letter == '\\' && read < end && (quote == '"' || line[read] == quote);
      byte meant = escapes ? escaped() : letter;
      line[written++] = meant;
    }
    return false;
  }

  private byte escaped() {
    byte letter = line[read++];
    if (letter == 'x' && read + 1 < end && digit(read) >= 0 && digit(read + 1) >= 0) {
      read += 2;
      return (byte) (digit(read - 2) * 16 + digit(read - 1));
    }
    return switch (letter) {
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'b' -> '\b';
      case 'a' -> 7;
      default -> letter;
    };
  }

  private int digit(int at) {
    return Character.digit(line[at] & 0xFF, 16);
  }

  private static boolean isSpace(byte letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
  }
}
