package io.aloha.engine.transcript;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.engine.transcript.TranscriptScenario.Exchange;
import io.aloha.engine.transcript.TranscriptScenario.Password;
import io.aloha.engine.transcript.TranscriptScenario.Step;
import io.aloha.engine.transcript.TranscriptScenario.Wait;
import io.aloha.engine.transcript.TranscriptScenario.Word;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads transcripts. A bad line gets an error that starts with its file and its number. */
public final class TranscriptParser {
  private static final Pattern CONNECTION = Pattern.compile("@(\\w+) ");
  private static final Pattern BARE_WORD = Pattern.compile("[^ \"]+");
  private static final Pattern WAIT = Pattern.compile("(\\d{1,9}) ms$");
  private static final Pattern PASSWORD = Pattern.compile("(default|admin) (\\S+)$");

  private final List<TranscriptLine> lines;
  private final Set<String> variables = new HashSet<>();
  private int next;

  private TranscriptParser(List<TranscriptLine> lines) {
    this.lines = lines;
  }

  /** The scenarios of every file under a folder. */
  public static List<TranscriptScenario> parseFolder(Path folder) throws IOException {
    List<TranscriptScenario> scenarios = new ArrayList<>();
    try (Stream<Path> tree = Files.walk(folder)) {
      for (Path file : tree.filter(Files::isRegularFile).sorted().toList()) {
        scenarios.addAll(
            parse(folder.relativize(file).toString(), Files.readString(file, ISO_8859_1)));
      }
    }
    return scenarios;
  }

  public static List<TranscriptScenario> parse(String file, String text) {
    TranscriptParser parser = new TranscriptParser(joinContinuations(file, text.lines().toList()));
    boolean alohaOnly = parser.takeAlohaOnly();
    List<TranscriptScenario> scenarios = new ArrayList<>();
    while (parser.next < parser.lines.size()) {
      scenarios.add(parser.scenario(alohaOnly));
    }
    if (scenarios.isEmpty()) {
      throw new TranscriptLine(file + ":1", "").error("the file has no scenario");
    }
    return scenarios;
  }

  /** Drops comments and empty lines, and joins each indented line to the one above. */
  private static List<TranscriptLine> joinContinuations(String file, List<String> raw) {
    List<TranscriptLine> lines = new ArrayList<>();
    int index = 0;
    while (index < raw.size()) {
      String place = file + ":" + (index + 1);
      StringBuilder text = new StringBuilder(raw.get(index++).stripTrailing());
      if (text.isEmpty() || text.charAt(0) == '#') {
        continue;
      }
      while (index < raw.size() && raw.get(index).startsWith(" ") && !raw.get(index).isBlank()) {
        text.append(' ').append(raw.get(index++).strip());
      }
      lines.add(new TranscriptLine(place, text.toString()));
    }
    return lines;
  }

  private TranscriptScenario scenario(boolean fileIsAlohaOnly) {
    TranscriptLine heading = lines.get(next++);
    if (!heading.take("== ")) {
      throw heading.error("expected a scenario's heading, such as: == what it shows");
    }
    boolean alohaOnly = takeAlohaOnly() || fileIsAlohaOnly;
    variables.clear();
    List<Step> steps = new ArrayList<>();
    while (next < lines.size() && !lines.get(next).rest().startsWith("==")) {
      steps.add(step(lines.get(next++), alohaOnly));
    }
    if (steps.stream().noneMatch(Exchange.class::isInstance)) {
      throw heading.error("the scenario has no request");
    }
    return new TranscriptScenario(heading.place(), heading.takeRest(), alohaOnly, steps);
  }

  private boolean takeAlohaOnly() {
    if (!nextStartsWith("aloha-only:")) {
      return false;
    }
    TranscriptLine line = lines.get(next++);
    if (line.takeRest().isEmpty()) {
      throw line.error("say why this is not played against Redis");
    }
    return true;
  }

  private boolean nextStartsWith(String keyword) {
    return next < lines.size() && lines.get(next).take(keyword);
  }

  private Step step(TranscriptLine line, boolean alohaOnly) {
    if (line.take("wait:")) {
      return new Wait(Long.parseLong(require(line, WAIT, "wait: 50 ms").group(1)));
    } else if (line.take("password:")) {
      MatchResult login = require(line, PASSWORD, "password: default|admin secret");
      return new Password(login.group(1), login.group(2));
    } else if (line.take("redis:")) {
      throw line.error("redis: must follow a request of a scenario that is played against Redis");
    } else if (line.take("aloha-only:")) {
      throw line.error("aloha-only: must be the first line of a file or of a scenario");
    }
    MatchResult connection = line.take(CONNECTION);
    return new Exchange(
        line.place(),
        connection == null ? "" : connection.group(1),
        request(line),
        ReplyPatternParser.parse(line, variables),
        !alohaOnly && nextStartsWith("redis:")
            ? ReplyPatternParser.parse(lines.get(next++), variables)
            : null);
  }

  private static MatchResult require(TranscriptLine line, Pattern form, String example) {
    MatchResult found = line.take(form);
    if (found == null) {
      throw line.error("expected a line such as: " + example);
    }
    return found;
  }

  private List<Word> request(TranscriptLine line) {
    List<Word> words = new ArrayList<>();
    while (!line.take("=>")) {
      words.add(word(line));
    }
    if (words.isEmpty()) {
      throw line.error("there is no request before =>");
    }
    return words;
  }

  private Word word(TranscriptLine line) {
    if (line.take("\"")) {
      return new Word(line.takeQuoted(), false);
    }
    MatchResult variable = line.take(ReplyPatternParser.VARIABLE);
    if (variable == null) {
      return new Word(require(line, BARE_WORD, "GET key => \"value\"").group(), false);
    }
    if (!variables.contains(variable.group(1))) {
      throw line.error("no earlier reply of this scenario sets " + variable.group());
    }
    return new Word(variable.group(1), true);
  }
}
