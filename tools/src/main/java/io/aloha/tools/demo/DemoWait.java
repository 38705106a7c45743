package io.aloha.tools.demo;

import io.aloha.cluster.HaltException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** How the demo waits: on a condition, and never for ever. */
final class DemoWait {
  /** Long enough for pods to be scheduled and pull their image. */
  static final Duration LIMIT = Duration.ofMinutes(5);

  private static final Duration PERIOD = Duration.ofMillis(50);

  private DemoWait() {}

  static void until(Supplier<String> otherwise, BooleanSupplier condition) {
    forValue(otherwise, () -> Optional.of(condition.getAsBoolean()).filter(holds -> holds));
  }

  static <T> T forValue(Supplier<String> otherwise, Supplier<Optional<T>> attempt) {
    long deadline = System.nanoTime() + LIMIT.toNanos();
    while (true) {
      Optional<T> value = attempt.get();
      if (value.isPresent()) {
        return value.get();
      }
      if (System.nanoTime() - deadline > 0) {
        throw new HaltException("after " + LIMIT.toMinutes() + " minutes, " + otherwise.get());
      }
      LockSupport.parkNanos(PERIOD.toNanos());
    }
  }
}
