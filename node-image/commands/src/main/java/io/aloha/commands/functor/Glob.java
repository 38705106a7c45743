package io.aloha.commands.functor;

import io.aloha.store.ByteWindow;

/** Redis's patterns. Only the last star is ever retried, so no pattern takes exponential time. */
public final class Glob {
  private static final int NO_MATCH = -1;

  private Glob() {}

  public static boolean matches(ByteWindow pattern, ByteWindow text) {
    boolean everything = pattern.length() == 1 && pattern.at(0) == '*';
    if (everything || text.length() == 0) {
      return everything || pattern.length() == 0;
    }
    int at = 0;
    int afterStar = NO_MATCH;
    int starredTo = 0;
    int read = 0;
    while (read < text.length()) {
      if (at < pattern.length() && pattern.at(at) == '*') {
        afterStar = ++at;
        starredTo = read;
        continue;
      }
      at = at < pattern.length() ? step(pattern, at, text.at(read++)) : NO_MATCH;
      if (at == NO_MATCH) {
        if (afterStar == NO_MATCH) {
          return false;
        }
        at = afterStar;
        read = ++starredTo;
      }
    }
    while (at < pattern.length() && pattern.at(at) == '*') {
      at++;
    }
    return at == pattern.length();
  }

  /** Matches one byte, and returns where the pattern goes on. */
  private static int step(ByteWindow pattern, int at, byte wanted) {
    byte first = pattern.at(at);
    if (first == '[') {
      return stepOverSet(pattern, at + 1, wanted);
    }
    int literal = first == '\\' && at + 1 < pattern.length() ? at + 1 : at;
    return first == '?' || pattern.at(literal) == wanted ? literal + 1 : NO_MATCH;
  }

  private static int stepOverSet(ByteWindow pattern, int start, byte wanted) {
    int end = pattern.length();
    boolean negated = start < end && pattern.at(start) == '^';
    boolean found = false;
    int at = negated ? start + 1 : start;
    while (at < end && pattern.at(at) != ']') {
      byte first = pattern.at(at);
      if (first == '\\' && at + 1 < end) {
        found |= pattern.at(at + 1) == wanted;
        at += 2;
      } else if (at + 2 < end && pattern.at(at + 1) == '-') {
        byte last = pattern.at(at + 2);
        found |= Math.min(first, last) <= wanted && wanted <= Math.max(first, last);
        at += 3;
      } else {
        found |= first == wanted;
        at++;
      }
    }
    return found != negated ? Math.min(at + 1, end) : NO_MATCH;
  }
}
