package io.aloha.chaos.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.history.ObservedTransaction.Outcome;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Compares the checker with the definition: trying every serial order of a small history. */
class ExhaustiveSearchTest {
  private static final long[] EMPTY = {};
  private static final int LATEST_NANOS = 12;

  @Test
  void checkerAgreesWithTryingEveryOrder() {
    Map<String, Integer> verdicts = new HashMap<>();
    for (int seed = 0; seed < 5_000; seed++) {
      List<ObservedTransaction> history = randomHistory(new SplittableRandom(seed));
      OptionalLong staleness =
          LongStream.rangeClosed(0, LATEST_NANOS)
              .filter(stretch -> someOrderExplains(history, Map.of(), List.of(), stretch))
              .findFirst();
      CheckResult result = HistoryChecker.check(history);
      assertThat(result.stalenessNanos()).as("%s", history).isEqualTo(staleness);
      assertThat(result.anomalies().isEmpty())
          .as("%s", history)
          .isEqualTo(staleness.orElse(1) == 0);
      String verdict =
          staleness.isEmpty() ? "wrong" : staleness.getAsLong() > 0 ? "stale" : "right";
      verdicts.merge(verdict, 1, Integer::sum);
    }
    assertThat(verdicts)
        .hasSize(3)
        .allSatisfy((verdict, count) -> assertThat(count).isGreaterThan(250));
  }

  /** Runs transactions serially at random times, then spoils some reads and outcomes. */
  private static List<ObservedTransaction> randomHistory(SplittableRandom random) {
    List<ObservedTransaction> history = new ArrayList<>();
    Map<String, long[]> lists = new HashMap<>();
    long element = 0;
    for (int id = 0; id < 4; id++) {
      List<ListOperation> steps = new ArrayList<>();
      for (int left = random.nextInt(1, 4); left > 0; left--) {
        String key = random.nextBoolean() ? "x" : "y";
        long[] list = lists.getOrDefault(key, EMPTY);
        if (random.nextBoolean()) {
          steps.add(new ListOperation.Append(key, ++element));
          lists.put(key, extended(list, element));
        } else {
          int length = random.nextInt(5) == 0 ? random.nextInt(list.length + 1) : list.length;
          steps.add(new ListOperation.Read(key, Arrays.copyOf(list, length)));
        }
      }
      int sent = random.nextInt(LATEST_NANOS);
      Outcome outcome =
          random.nextInt(4) == 0
              ? List.of(Outcome.values()).get(random.nextInt(3))
              : Outcome.COMMITTED;
      history.add(
          new ObservedTransaction(
              id, random.nextInt(8), sent, sent + random.nextInt(8), outcome, steps));
    }
    return history;
  }

  private static boolean someOrderExplains(
      List<ObservedTransaction> history,
      Map<String, long[]> lists,
      List<ObservedTransaction> done,
      long stretch) {
    if (history.stream().filter(ObservedTransaction::committed).allMatch(done::contains)) {
      return true;
    }
    for (ObservedTransaction next : history) {
      Map<String, long[]> after = new HashMap<>(lists);
      List<ObservedTransaction> longer = new ArrayList<>(done);
      longer.add(next);
      if (next.outcome() != Outcome.DID_NOT_RUN
          && done.stream().allMatch(earlier -> mayPrecede(earlier, next, stretch))
          && runs(next, after)
          && someOrderExplains(history, after, longer, stretch)) {
        return true;
      }
    }
    return false;
  }

  private static boolean mayPrecede(
      ObservedTransaction earlier, ObservedTransaction next, long stretch) {
    boolean answeredFirst =
        next.committed() && next.completedNanos() + stretch < earlier.invokedNanos();
    boolean sentFirst = next.connection() == earlier.connection() && next.id() <= earlier.id();
    return !answeredFirst && !sentFirst;
  }

  private static boolean runs(ObservedTransaction attempt, Map<String, long[]> lists) {
    for (ListOperation step : attempt.steps()) {
      long[] list = lists.getOrDefault(step.key(), EMPTY);
      if (step instanceof ListOperation.Append append) {
        lists.put(step.key(), extended(list, append.element()));
      } else if (attempt.committed()
          && !Arrays.equals(((ListOperation.Read) step).elements(), list)) {
        return false;
      }
    }
    return true;
  }

  private static long[] extended(long[] list, long element) {
    return LongStream.concat(LongStream.of(list), LongStream.of(element)).toArray();
  }
}
