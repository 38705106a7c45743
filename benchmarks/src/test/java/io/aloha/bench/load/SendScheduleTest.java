package io.aloha.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;

class SendScheduleTest {
  private final Histogram latencies = RunStatistics.histogram();

  @Test
  void stallCountsAgainstEveryTransactionThatWasDueInIt() {
    SendSchedule schedule = new SendSchedule(0, 1e7);
    assertThat(schedule.take(0)).isZero();
    assertThat(schedule.take(950)).isEqualTo(100);
    assertThat(schedule.take(950)).isEqualTo(200);

    schedule.recordUnsent(1_000, 1_200, latencies);

    assertThat(latencies.getTotalCount()).isEqualTo(7);
    assertThat(latencies.getMaxValue()).isEqualTo(900);
    assertThat(latencies.getMinValue()).isEqualTo(300);
  }

  @Test
  void withoutARateNothingIsEverLate() {
    SendSchedule schedule = new SendSchedule(0, 0);
    assertThat(schedule.take(950)).isEqualTo(950);
    schedule.recordUnsent(1_000, 990, latencies);
    assertThat(latencies.getTotalCount()).isZero();
  }
}
