package io.aloha.engine.backend;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class StepThrottleTest {
  private long now;
  private int steps;
  private final StepThrottle throttle = new StepThrottle(() -> now);

  @Test
  void aStepWaitsSixTimesAsLongAsTheLastOneTook() {
    throttle.set(true);
    throttle.submit(this::workTenMillis);
    throttle.submit(this::workTenMillis);
    now += 59;
    throttle.resume();
    assertThat(steps).isOne();

    now++;
    throttle.resume();
    now += 1_000;
    throttle.resume();
    assertThat(steps).isEqualTo(2);
  }

  @Test
  void turningItOffEndsTheWait() {
    throttle.set(true);
    throttle.submit(this::workTenMillis);
    throttle.submit(this::workTenMillis);
    throttle.set(false);
    throttle.resume();
    throttle.submit(this::workTenMillis);
    assertThat(steps).isEqualTo(3);
  }

  @Test
  void aPauseOfTheProcessIsNotMultiplied() {
    throttle.set(true);
    throttle.submit(() -> now += 60_000);
    now += 1_000;
    throttle.submit(this::workTenMillis);
    assertThat(steps).isOne();
  }

  private void workTenMillis() {
    now += 10;
    steps++;
  }
}
