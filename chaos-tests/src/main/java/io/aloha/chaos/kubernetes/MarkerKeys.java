package io.aloha.chaos.kubernetes;

import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import redis.clients.jedis.Jedis;

/**
 * Keys in every partition whose values are known, so that a fault can check its own outcome at the
 * moment that matters. Most are written once, and a few again and again.
 */
final class MarkerKeys {
  private static final int KEYS = 10_000;
  private static final int CHANGING = 200;
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private long generation;

  /** One of those that change. */
  static String key() {
    return key(0);
  }

  /** Writes new values, and tries until they are acknowledged. */
  void write(Supplier<TargetFrontEnd> frontEnd) {
    int count = generation++ == 0 ? KEYS : CHANGING;
    String[] pairs =
        IntStream.range(0, count)
            .boxed()
            .flatMap(i -> Stream.of(key(i), value(i)))
            .toArray(String[]::new);
    ask("a write to be acknowledged", frontEnd, jedis -> jedis.mset(pairs));
  }

  /** Waits for an answer, which must then be right at once. */
  void check(Supplier<TargetFrontEnd> frontEnd, FaultContext context) {
    String[] keys = IntStream.range(0, KEYS).mapToObj(MarkerKeys::key).toArray(String[]::new);
    List<String> values = ask("a read to be answered", frontEnd, jedis -> jedis.mget(keys));
    int[] wrong = IntStream.range(0, KEYS).filter(i -> !value(i).equals(values.get(i))).toArray();
    if (wrong.length > 0) {
      context.violated(
          "%d of %d acknowledged keys are lost or stale: %s is %s, not %s"
              .formatted(wrong.length, KEYS, key(wrong[0]), values.get(wrong[0]), value(wrong[0])));
    }
  }

  static <T> T ask(String what, Supplier<TargetFrontEnd> frontEnd, Function<Jedis, T> question) {
    return ApiPolling.found(
        what,
        () -> {
          try (Jedis jedis = frontEnd.get().connect(PATIENCE)) {
            return Optional.of(question.apply(jedis));
          }
        });
  }

  private static String key(int index) {
    return "marker:" + index;
  }

  private String value(int index) {
    return "value " + (index < CHANGING ? generation : 0) + " of " + index;
  }
}
