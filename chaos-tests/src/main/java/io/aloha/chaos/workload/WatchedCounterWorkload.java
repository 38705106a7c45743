package io.aloha.chaos.workload;

import java.util.BitSet;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Counters that clients read under WATCH and then set one higher. Each is kept under two keys,
 * which must agree. No value may be set twice, and no read may lag behind an acknowledged one.
 */
final class WatchedCounterWorkload implements ChaosWorkload {
  private static final int COUNTERS = 3;

  private final HistoryRecorder recorder;
  private final List<Counter> counters =
      IntStream.range(0, COUNTERS).mapToObj(Counter::new).toList();

  WatchedCounterWorkload(HistoryRecorder recorder) {
    this.recorder = recorder;
  }

  @Override
  public String name() {
    return "counters";
  }

  @Override
  public Runnable client(RecordingSession session, RandomGenerator random) {
    return () -> counters.get(random.nextInt(COUNTERS)).increment(session);
  }

  @Override
  public void verify(RecordingSession session) {
    counters.forEach(counter -> counter.verify(session));
  }

  private final class Counter {
    private final List<String> keys;
    private final BitSet acknowledged = new BitSet();
    private final BitSet unknown = new BitSet();

    Counter(int number) {
      String name = WorkloadClients.KEY_PREFIX + "counter:" + number;
      keys = List.of(name, name + ":twin");
    }

    void increment(RecordingSession session) {
      int least = highest();
      WorkloadReply read =
          session.send(
              WorkloadRequest.read("MGET", keys).after(WorkloadRequest.words("WATCH", keys)));
      if (!read.committed()) {
        // That ends the WATCH, whatever became of it.
        session.hangUp();
        return;
      }
      int next = check(read, least) + 1;
      WorkloadReply reply =
          session.send(
              WorkloadRequest.block(
                  keys.stream().map(key -> List.of("SET", key, Integer.toString(next))).toList()));
      recordOutcome(next, reply);
    }

    synchronized void verify(RecordingSession session) {
      int value = check(session.insist(WorkloadRequest.read("MGET", keys)), highest());
      for (int step = 1; step <= value; step++) {
        if (!acknowledged.get(step) && !unknown.get(step)) {
          recorder.violated(
              "%s is %d, but nothing that may have run set it to %d"
                  .formatted(keys.get(0), value, step));
          return;
        }
      }
    }

    private int check(WorkloadReply read, int least) {
      if (read.number(0) != read.number(1)) {
        recorder.violated("%s are set together, but were read as %s".formatted(keys, read.value()));
      } else if (read.number(0) < least) {
        recorder.violated(
            "%s was read as %d through %s after %d had been acknowledged"
                .formatted(keys.get(0), read.number(0), read.operation().frontEnd(), least));
      }
      return Math.toIntExact(read.number(0));
    }

    private synchronized int highest() {
      return Math.max(0, acknowledged.length() - 1);
    }

    private synchronized void recordOutcome(int value, WorkloadReply reply) {
      if (reply.unknown()) {
        unknown.set(value);
      } else if (reply.committed()) {
        if (acknowledged.get(value)) {
          recorder.violated("two increments both set %s to %d".formatted(keys.get(0), value));
        }
        acknowledged.set(value);
      }
    }
  }
}
