package io.aloha.engine.partition;

import io.aloha.engine.message.Cap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The computed epochs that can still be read, by number and by time. */
public final class EpochTimeline {
  /** About what remembering an epoch costs. */
  private static final int EPOCH_BYTES = 320;

  private final TreeMap<Long, Cap> byEpoch = new TreeMap<>();
  private final TreeMap<Long, Cap> byTime = new TreeMap<>();

  private Cap newest;

  public EpochTimeline(Cap base) {
    newest = base;
    add(base);
  }

  public void add(Cap cap) {
    newest = cap;
    byEpoch.put(cap.epoch(), cap);
    byTime.put(cap.timeMillis(), cap);
  }

  public Cap oldest() {
    return byEpoch.firstEntry().getValue();
  }

  public Cap newest() {
    return newest;
  }

  /** The newest at or before that number, or null if it is forgotten. */
  public @Nullable Cap atEpoch(long epoch) {
    return valueOf(byEpoch.floorEntry(epoch));
  }

  public @Nullable Cap atTime(long timeMillis) {
    return valueOf(byTime.floorEntry(timeMillis));
  }

  private static @Nullable Cap valueOf(Map.@Nullable Entry<Long, Cap> entry) {
    return entry == null ? null : entry.getValue();
  }

  /** Keeps what shows the data at that epoch or that time, and all later. */
  public void forgetBefore(long epoch, long timeMillis) {
    while (byEpoch.size() > 1) {
      Cap second = byEpoch.higherEntry(byEpoch.firstKey()).getValue();
      if (second.epoch() > epoch || second.timeMillis() > timeMillis) {
        return;
      }
      Cap forgotten = byEpoch.pollFirstEntry().getValue();
      byTime.remove(forgotten.timeMillis(), forgotten);
    }
  }

  public long usedBytes() {
    return (long) EPOCH_BYTES * byEpoch.size();
  }
}
