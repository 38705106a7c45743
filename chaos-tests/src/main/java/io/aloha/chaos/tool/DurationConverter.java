package io.aloha.chaos.tool;

import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a length of time such as 500ms, 90s, 30m or 2h. */
final class DurationConverter implements ITypeConverter<Duration> {
  private static final Pattern FORM = Pattern.compile("([0-9]{1,6})(ms|s|m|h)");

  @Override
  public Duration convert(String text) {
    Matcher span = FORM.matcher(text.equals("0") ? "0s" : text);
    if (!span.matches()) {
      throw new TypeConversionException("'" + text + "' is not a time such as 90s, 30m or 2h");
    }
    long count = Long.parseLong(span.group(1));
    return switch (span.group(2)) {
      case "ms" -> Duration.ofMillis(count);
      case "s" -> Duration.ofSeconds(count);
      case "m" -> Duration.ofMinutes(count);
      default -> Duration.ofHours(count);
    };
  }

  static String format(Duration span) {
    if (span.toMillisPart() != 0) {
      return span.toMillis() + "ms";
    }
    return span.toSecondsPart() != 0 || span.isZero()
        ? span.toSeconds() + "s"
        : span.toMinutes() + "m";
  }
}
