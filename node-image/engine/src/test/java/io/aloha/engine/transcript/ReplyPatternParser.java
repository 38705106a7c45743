package io.aloha.engine.transcript;

import io.aloha.engine.transcript.TranscriptScenario.Expected;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** Reads the reply that ends a line. {@code docs/testing.md} describes the notation. */
final class ReplyPatternParser {
  static final Pattern VARIABLE = Pattern.compile("\\$(\\w+)");

  private static final String MORE = "...";
  private static final Pattern INTEGERS = Pattern.compile("(-?\\d+)(?:\\.\\.(-?\\d+))?");
  private static final Pattern BARE_ERROR = Pattern.compile("-([A-Z].*)");
  private static final Pattern BARE_WORD = Pattern.compile("\\w+");
  private static final Pattern REGEX = Pattern.compile("/([^/]*)/");

  private final TranscriptLine line;
  private final Set<String> variables;

  private ReplyPatternParser(TranscriptLine line, Set<String> variables) {
    this.line = line;
    this.variables = variables;
  }

  /** Adds the names of the variables that the reply sets. */
  static Expected parse(TranscriptLine line, Set<String> variables) {
    String source = line.rest();
    MatchResult error = line.take(BARE_ERROR);
    ReplyPattern pattern =
        error == null ? new ReplyPatternParser(line, variables).value() : bareError(error.group(1));
    line.requireEnd();
    return new Expected(source, pattern);
  }

  private static ReplyPattern bareError(String text) {
    String start = text.endsWith(MORE) ? text.substring(0, text.length() - MORE.length()) : null;
    return ReplyPattern.scalar(
        WireType.ERROR, start == null ? text::equals : error -> error.startsWith(start));
  }

  private ReplyPattern value() {
    MatchResult integers = line.take(INTEGERS);
    if (integers != null) {
      return integers(integers);
    }
    MatchResult variable = line.take(VARIABLE);
    if (variable != null) {
      variables.add(variable.group(1));
      return ReplyPattern.variable(variable.group(1));
    }
    for (WireType type :
        List.of(WireType.NIL_ARRAY, WireType.NIL, WireType.NULL, WireType.CLOSED)) {
      if (line.take(WireReply.of(type).toString())) {
        return ReplyPattern.scalar(type, String::isEmpty);
      }
    }
    if (line.take("?")) {
      return ReplyPattern.any();
    } else if (line.take("[")) {
      return collection(WireType.ARRAY, "]");
    } else if (line.take("~[")) {
      return collection(WireType.SET, "]");
    } else if (line.take("{")) {
      return collection(WireType.MAP, "}");
    } else if (line.take("unordered[")) {
      return elements("]", ReplyPattern::unordered);
    } else if (line.take("+")) {
      MatchResult word = line.takeAdjacent(BARE_WORD);
      return ReplyPattern.scalar(WireType.SIMPLE, word == null ? text() : word.group()::equals);
    }
    WireType type =
        line.take("-") ? WireType.ERROR : line.take("=") ? WireType.VERBATIM : WireType.BULK;
    return ReplyPattern.scalar(type, text());
  }

  private ReplyPattern integers(MatchResult range) {
    long least = integer(range.group(1));
    long most = range.group(2) == null ? least : integer(range.group(2));
    if (least > most) {
      throw line.error("the range " + range.group() + " is empty");
    }
    return ReplyPattern.scalar(
        WireType.INTEGER, text -> least <= Long.parseLong(text) && Long.parseLong(text) <= most);
  }

  private long integer(String digits) {
    try {
      return Long.parseLong(digits);
    } catch (NumberFormatException tooLong) {
      throw line.error(digits + " does not fit in 64 bits");
    }
  }

  private Predicate<String> text() {
    if (line.takeAdjacent("\"")) {
      String text = line.takeQuoted();
      return line.takeAdjacent(MORE) ? found -> found.startsWith(text) : text::equals;
    }
    MatchResult regex = line.takeAdjacent(REGEX);
    if (regex == null) {
      throw line.error("expected a reply such as +OK, 1, \"text\" or nil, not: " + line.rest());
    }
    try {
      return Pattern.compile(regex.group(1), Pattern.DOTALL).asPredicate();
    } catch (PatternSyntaxException bad) {
      throw line.error("bad regular expression: " + bad.getDescription());
    }
  }

  private ReplyPattern collection(WireType type, String closing) {
    return elements(closing, (elements, more) -> ReplyPattern.collection(type, elements, more));
  }

  private ReplyPattern elements(
      String closing, BiFunction<List<ReplyPattern>, Boolean, ReplyPattern> whole) {
    List<ReplyPattern> elements = new ArrayList<>();
    while (!line.take(closing)) {
      if (line.take(MORE + closing)) {
        return whole.apply(elements, true);
      } else if (line.rest().isEmpty()) {
        throw line.error("a collection has no closing " + closing);
      }
      elements.add(value());
    }
    return whole.apply(elements, false);
  }
}
