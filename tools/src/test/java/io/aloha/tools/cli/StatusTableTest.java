package io.aloha.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.tools.client.StatusReply;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusTableTest {
  @Test
  void showsOnlyTheColumnsThatHaveAValueAndNoControlCharacters() {
    StatusReply status =
        StatusReply.parse(
            """
            {"version":7,"ready":false,"detail":"one\\ntwo","cause":"a\\u001b[2J","later":1,"nodes":[
              {"name":"b-fe-0","component":"frontend","partition":null,"role":"primary","address":"h:1"},
              {"name":"b-be-0-0","component":"backend","partition":0,"role":"learner","address":"h:2"}]}
            """);
    assertThat(StatusTable.lines(status))
        .containsExactly(
            "Not ready: one two",
            "Membership version 7: a?[2J",
            "Level 1; it is not known whether it can rise",
            "",
            "NAME      COMPONENT  PARTITION  ROLE     ADDRESS",
            "b-be-0-0  backend    0          learner  h:2",
            "b-fe-0    frontend   -          primary  h:1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 | 2 | []        | Level 2, the highest that its nodes know
          1 | 2 | []        | Level 1; it can rise to 2 with spec.level or aloha local --level
          1 | 1 | ["a","b"] | Level 1; it is held back by older or silent nodes: a, b
          1 | 2 | ["a"]     | Level 1; it can rise to 2 with spec.level or aloha local --level, and is held back from more by a
          """)
  void showsTheLevelAndWhatHoldsItBack(int level, int reachable, String nodes, String line) {
    assertThat(
            linesWith(
                "\"level\":%d,\"reachableLevel\":%d,\"heldBackBy\":%s"
                    .formatted(level, reachable, nodes)))
        .contains(line);
  }

  @Test
  void showsEachDivergence() {
    assertThat(
            linesWith(
                """
                "divergences":[{"node":"a","partition":0,"state":"disputed","epoch":9,"detail":"a differs"}]
                """))
        .contains("Divergence (disputed): a differs");
  }

  private static List<String> linesWith(String fields) {
    return StatusTable.lines(
        StatusReply.parse(
            """
            {"version":7,"ready":true,%s,"nodes":[{"name":"a","component":"backend","role":"primary","address":"h:1"}]}
            """
                .formatted(fields)));
  }
}
