package io.aloha.chaos.workload;

import io.aloha.chaos.history.ListOperation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;

/**
 * The keys of the list-append transactions. A few are live at a time, so that transactions meet. A
 * full one rests through some faults, and is then read a last time and deleted, so that neither
 * reads nor the data grow with the length of the run.
 */
final class ListKeyPool {
  private static final int LIVE = 8;
  private static final int APPENDS_FOR_EACH = 32;
  private static final int RESTING = 512;
  private static final int EXPIRED_TOGETHER = 16;
  private static final int MOST_STEPS = 4;

  private final String[] live = new String[LIVE];
  private final int[] appends = new int[LIVE];
  private final Deque<String> resting = new ArrayDeque<>();
  private final Map<String, Integer> stepsUnderWay = new HashMap<>();
  private long lastKey;
  private long lastElement;

  ListKeyPool() {
    for (int place = 0; place < LIVE; place++) {
      renew(place);
    }
  }

  /** The steps of a transaction. Their keys are kept until {@link #release}. */
  synchronized List<ListOperation> draw(RandomGenerator random, boolean write) {
    List<ListOperation> steps = new ArrayList<>();
    int count = 2 + random.nextInt(MOST_STEPS - 1);
    int surelyAppending = random.nextInt(count);
    for (int i = 0; i < count; i++) {
      int place = random.nextInt(LIVE);
      String key = live[place];
      stepsUnderWay.merge(key, 1, Integer::sum);
      if (write && (i == surelyAppending || random.nextBoolean())) {
        steps.add(new ListOperation.Append(key, ++lastElement));
        if (++appends[place] == APPENDS_FOR_EACH) {
          resting.addLast(key);
          renew(place);
        }
      } else {
        steps.add(read(key));
      }
    }
    return steps;
  }

  synchronized void release(List<ListOperation> steps) {
    for (ListOperation step : steps) {
      stepsUnderWay.computeIfPresent(step.key(), (key, count) -> count == 1 ? null : count - 1);
    }
  }

  /** Takes away keys that have rested enough, and for which no client still awaits an answer. */
  synchronized List<String> takeExpired() {
    if (resting.size() < RESTING + EXPIRED_TOGETHER) {
      return List.of();
    }
    List<String> expired =
        resting.stream()
            .filter(key -> !stepsUnderWay.containsKey(key))
            .limit(EXPIRED_TOGETHER)
            .toList();
    expired.forEach(resting::remove);
    return expired;
  }

  /** Returns expired keys whose last read failed. */
  synchronized void giveBack(List<String> keys) {
    keys.forEach(resting::addFirst);
  }

  /** Every key that has not had its last read. */
  synchronized List<String> remaining() {
    List<String> keys = new ArrayList<>(resting);
    keys.addAll(List.of(live));
    return keys;
  }

  static ListOperation read(String key) {
    return new ListOperation.Read(key, new long[0]);
  }

  private void renew(int place) {
    live[place] = WorkloadClients.KEY_PREFIX + "list:" + ++lastKey;
    appends[place] = 0;
  }
}
