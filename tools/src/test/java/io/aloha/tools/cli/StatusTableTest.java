package io.aloha.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.tools.client.StatusReply;
import org.junit.jupiter.api.Test;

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
            "",
            "NAME      COMPONENT  PARTITION  ROLE     ADDRESS",
            "b-be-0-0  backend    0          learner  h:2",
            "b-fe-0    frontend   -          primary  h:1");
  }
}
