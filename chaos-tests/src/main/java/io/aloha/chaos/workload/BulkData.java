package io.aloha.chaos.workload;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * 8 MiB that are written first and read last. They pass through every checkpoint, copy and move of
 * the run, and make those last long enough to be struck.
 */
final class BulkData {
  private static final int BATCHES = 32;
  private static final int KEYS_IN_BATCH = 32;
  private static final int VALUE_BYTES = 8 << 10;

  private BulkData() {}

  static void load(RecordingSession session) {
    for (int batch = 0; batch < BATCHES; batch++) {
      List<String> pairs = new ArrayList<>();
      keys(batch).forEach(key -> pairs.addAll(List.of(key, value(key))));
      session.insist(WorkloadRequest.write("MSET", pairs));
    }
  }

  static void verify(RecordingSession session, HistoryRecorder recorder) {
    for (int batch = 0; batch < BATCHES; batch++) {
      List<String> keys = keys(batch);
      WorkloadReply values = session.insist(WorkloadRequest.read("MGET", keys));
      for (int i = 0; i < keys.size(); i++) {
        if (!values.text(i).equals(value(keys.get(i)))) {
          recorder.violated(
              keys.get(i) + " no longer holds what was written before the first fault");
          return;
        }
      }
    }
  }

  private static List<String> keys(int batch) {
    return IntStream.range(0, KEYS_IN_BATCH)
        .mapToObj(i -> WorkloadClients.KEY_PREFIX + "bulk:" + (batch * KEYS_IN_BATCH + i))
        .toList();
  }

  private static String value(String key) {
    byte[] bytes = new byte[VALUE_BYTES / 2];
    new SplittableRandom(key.hashCode()).nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
