package io.aloha.engine.loopback;

import io.aloha.engine.host.Volume;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A volume that never fails, and lasts as long as its object. */
final class MemoryVolume implements Volume {
  private static final long DISK_BYTES = 1L << 40;

  private final Consumer<Runnable> later;
  private final List<byte[]> log = new ArrayList<>();
  private List<byte[]> checkpoint = List.of();

  /** A segment's number is the index of its first record in the log, plus one. */
  private long firstSegment = 1;

  /** Takes what runs a callback on the node's thread, after the present call. */
  MemoryVolume(Consumer<Runnable> later) {
    this.later = later;
  }

  @Override
  public Cursor readCheckpoint() {
    return cursor(checkpoint, 0);
  }

  @Override
  public Cursor readLog() {
    return cursor(log, (int) firstSegment - 1);
  }

  @Override
  public void append(byte[] record) {
    log.add(record);
  }

  @Override
  public void sync(Runnable done) {
    later.accept(done);
  }

  @Override
  public long roll() {
    return log.size() + 1L;
  }

  @Override
  public CheckpointDraft draftCheckpoint() {
    List<byte[]> records = new ArrayList<>();
    return new CheckpointDraft() {
      @Override
      public void append(byte[] record, Runnable done) {
        records.add(record);
        later.accept(done);
      }

      @Override
      public void publish(long segment, Runnable done) {
        checkpoint = records;
        firstSegment = segment;
        later.accept(done);
      }

      @Override
      public void abandon() {}
    };
  }

  @Override
  public void raiseLevel(int level) {}

  @Override
  public long freeBytes() {
    return DISK_BYTES;
  }

  @Override
  public long totalBytes() {
    return DISK_BYTES;
  }

  private static Cursor cursor(List<byte[]> records, int first) {
    return new Cursor() {
      private int next = first;

      @Override
      public byte @Nullable [] next() {
        return next < records.size() ? records.get(next++) : null;
      }

      @Override
      public void close() {}
    };
  }
}
