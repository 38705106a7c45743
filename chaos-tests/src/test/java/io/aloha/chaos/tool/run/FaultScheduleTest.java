package io.aloha.chaos.tool.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FaultScheduleTest {
  private static final List<Integer> FAULTS = IntStream.range(0, 20).boxed().toList();

  @Test
  void everyFaultComesOnceBeforeAnyComesAgain() {
    List<Integer> dealt = twoRounds(1);

    assertThat(dealt.subList(0, 20)).containsExactlyInAnyOrderElementsOf(FAULTS);
    assertThat(dealt.subList(20, 40)).containsExactlyInAnyOrderElementsOf(FAULTS);
  }

  @Test
  void theSeedDecidesTheOrder() {
    assertThat(twoRounds(1)).isEqualTo(twoRounds(1)).isNotEqualTo(twoRounds(2));
  }

  private static List<Integer> twoRounds(long seed) {
    return Stream.generate(new FaultSchedule<>(FAULTS, seed)::next)
        .limit(2L * FAULTS.size())
        .toList();
  }
}
