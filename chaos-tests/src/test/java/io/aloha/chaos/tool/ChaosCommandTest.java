package io.aloha.chaos.tool;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChaosCommandTest {
  private final ByteArrayOutputStream output = new ByteArrayOutputStream();
  private final StringWriter errors = new StringWriter();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --duration 5            | '5' is not a time
          --duration -1s          | '-1s' is not a time
          --duration 9999999999h  | is not a time
          --pause-limit soon      | 'soon' is not a time
          --seed x                | --seed
          --rate 0                | --rate must be between
          --faults kill           | no fault is named 'kill'
          --faults kill-.+        | no fault is named 'kill-.+'
          --faults none,wipe      | 'none' cannot go with
          --faults ,              | --faults names no fault
          --exclusive             | need --kubernetes
          --kubeconfig file       | need --kubernetes
          --fault wipe            | Unknown option
          """)
  void aBadFlagGetsOneLineThatNamesIt(String words, String complaint) {
    assertThat(execute((words + " --list").split(" ", -1))).isEqualTo(2);

    assertThat(errors.toString()).hasLineCount(1).startsWith("aloha: ").contains(complaint);
    assertThat(output.size()).isZero();
  }

  @Test
  void aFolderInUseIsLeftAlone(@TempDir Path folder) throws IOException {
    Path earlier = Files.writeString(folder.resolve("report.html"), "earlier");

    assertThat(execute("--out", folder.toString())).isEqualTo(2);
    assertThat(execute("--out", earlier.toString())).isEqualTo(1);

    assertThat(errors.toString()).hasLineCount(2).contains("is not empty", "cannot use --out");
    assertThat(earlier).hasContent("earlier");
  }

  @Test
  void aStarStandsForAnyText() {
    assertThat(listed("--list", "--faults", "freeze-*-end,wipe"))
        .containsExactly("freeze-back-end", "freeze-front-end", "wipe");
  }

  @Test
  void theManualHasEveryFault() throws IOException {
    String manual = Files.readString(Path.of("../docs/chaos.md"));

    assertThat(listed("--list"))
        .isNotEmpty()
        .doesNotHaveDuplicates()
        .allSatisfy(name -> assertThat(manual).contains("| `" + name + "` |"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0s", "1500ms", "90s", "30m"})
  void aTimeIsRepeatedAsItWasGiven(String time) {
    assertThat(DurationConverter.format(new DurationConverter().convert(time))).isEqualTo(time);
  }

  private List<String> listed(String... words) {
    assertThat(execute(words)).isZero();
    return output.toString(UTF_8).lines().map(line -> line.split(" ", 2)[0]).toList();
  }

  private int execute(String... words) {
    return ChaosCommand.commandLine(new PrintStream(output, true, UTF_8))
        .setErr(new PrintWriter(errors, true))
        .execute(words);
  }
}
