package io.aloha.chaos.kubernetes;

import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import redis.clients.jedis.exceptions.JedisException;

/** Polls at a pace that an API server can bear. */
final class ApiPolling {
  private static final Duration PATIENCE = Duration.ofMinutes(6);
  private static final Duration INTERVAL = Duration.ofMillis(250);

  private ApiPolling() {}

  static void until(String what, BooleanSupplier condition) {
    found(what, () -> Optional.of(what).filter(unused -> condition.getAsBoolean()));
  }

  /** A request that fails is made again, as the API server or a front end may be coming back. */
  static <T> T found(String what, Supplier<Optional<T>> search) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (true) {
      RuntimeException failure = null;
      try {
        Optional<T> found = search.get();
        if (found.isPresent()) {
          return found.get();
        }
      } catch (KubernetesClientException | JedisException e) {
        failure = e;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new IllegalStateException(
            "waited %d minutes in vain for %s%s"
                .formatted(
                    PATIENCE.toMinutes(), what, failure == null ? "" : ": " + failure.getMessage()),
            failure);
      }
      pause(INTERVAL);
    }
  }

  static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
