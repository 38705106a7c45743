package io.aloha.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ThreadBudgetTest {
  @ParameterizedTest
  @CsvSource({"'', 1, 1", "'', 4, 4", "'', 96, 8", "1, 96, 1", "64, 2, 64"})
  void nodeUsesItsCoresUnlessToldOtherwise(String wanted, int cores, int threads) {
    assertThat(ThreadBudget.parse(wanted, cores)).isEqualTo(threads);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-1", "65", "99999999999", "all"})
  void wrongNumberIsNamed(String wanted) {
    assertThatThrownBy(() -> ThreadBudget.parse(wanted, 2))
        .hasMessage("-Daloha.threads must be a number from 1 to 64, not '" + wanted + "'");
  }
}
