package io.aloha.chaos.simulator.world;

import io.aloha.cluster.membership.Levels;
import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.Volume;
import io.aloha.engine.message.MessageCodec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A disk as one process sees it. It throws when the engine breaks the contract of {@link Volume},
 * and ignores a process that was killed in the middle of a step.
 */
final class SimulatedVolume implements Volume {
  private final World world;
  private final SimulatedProcess process;
  private final SimulatedDisk disk;
  private final Lane syncs = new Lane();
  private final Lane drafts = new Lane();
  private int openCursors;
  private boolean publishing;

  SimulatedVolume(World world, SimulatedProcess process, SimulatedDisk disk) {
    this.world = world;
    this.process = process;
    this.disk = disk;
    disk.syncUpTo(disk.end());
    disk.roll();
  }

  @Override
  public Cursor readCheckpoint() {
    List<SimulatedDisk.Stored> records = disk.checkpoint();
    return new Reader(0) {
      @Override
      byte @Nullable [] read(long position) throws DamageException {
        return position < records.size()
            ? records.get((int) position).read("the checkpoint", position)
            : null;
      }
    };
  }

  @Override
  public Cursor readLog() {
    return new Reader(disk.start()) {
      @Override
      byte @Nullable [] read(long position) throws DamageException {
        return position < disk.end() ? disk.readLog(position) : null;
      }
    };
  }

  @Override
  public void append(byte[] record) {
    require(record.length > 0, "a record is empty");
    if (process.alive()) {
      requireReadable(record);
      disk.append(record);
    }
  }

  @Override
  public void raiseLevel(int level) {
    if (process.alive()) {
      disk.raiseLevel(level);
    }
  }

  private void requireReadable(byte[] record) {
    require(
        disk.level() == Levels.NEWEST || MessageCodec.decode(record).level() <= disk.level(),
        "a record is of a higher level than its volume");
  }

  @Override
  public void sync(Runnable done) {
    long position = disk.end();
    syncs.then(
        () -> {
          disk.syncUpTo(position);
          process.input(done);
        });
  }

  @Override
  public long roll() {
    return disk.roll();
  }

  @Override
  public CheckpointDraft draftCheckpoint() {
    return new OpenDraft();
  }

  @Override
  public long freeBytes() {
    return disk.freeBytes();
  }

  @Override
  public long totalBytes() {
    return SimulatedDisk.TOTAL_BYTES;
  }

  private static void require(boolean condition, String breach) {
    if (!condition) {
      throw new IllegalStateException("the volume's contract is broken: " + breach);
    }
  }

  /** Work that finishes in the order it was asked for, unless the process ends first. */
  private final class Lane {
    private long busyUntilMicros;

    void then(Runnable finish) {
      long micros = world.vary(world.latencies().diskMicros()) + process.machine().diskLagMicros();
      busyUntilMicros = Math.max(busyUntilMicros, world.nowMicros() + micros);
      world.after(
          busyUntilMicros - world.nowMicros(),
          () -> {
            if (process.alive()) {
              finish.run();
            }
          });
    }
  }

  private abstract class Reader implements Cursor {
    private long next;
    private boolean closed;

    Reader(long start) {
      require(!publishing, "a cursor was opened while a checkpoint was being published");
      next = start;
      openCursors++;
    }

    abstract byte @Nullable [] read(long position) throws DamageException;

    @Override
    public byte @Nullable [] next() throws DamageException {
      require(!closed, "a closed cursor was read");
      byte[] record = read(next);
      next += record == null ? 0 : 1;
      return record;
    }

    @Override
    public void close() {
      openCursors -= closed ? 0 : 1;
      closed = true;
    }
  }

  private final class OpenDraft implements CheckpointDraft {
    private final List<SimulatedDisk.Stored> records = new ArrayList<>();
    private boolean finished;

    @Override
    public void append(byte[] record, Runnable done) {
      require(record.length > 0 && !finished, "a record is empty, or its draft is finished");
      if (process.alive()) {
        requireReadable(record);
      }
      records.add(new SimulatedDisk.Stored(record, 0));
      drafts.then(() -> process.input(done));
    }

    @Override
    public void publish(long firstSegment, Runnable done) {
      finish();
      require(openCursors == 0, "a checkpoint was published while a cursor was open");
      publishing = true;
      drafts.then(
          () -> {
            disk.publish(records, firstSegment);
            drafts.then(() -> process.input(() -> published(done)));
          });
    }

    @Override
    public void abandon() {
      finish();
    }

    private void published(Runnable done) {
      publishing = false;
      done.run();
    }

    private void finish() {
      require(!finished, "a draft was finished twice");
      finished = true;
    }
  }
}
