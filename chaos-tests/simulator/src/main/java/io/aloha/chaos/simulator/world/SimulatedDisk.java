package io.aloha.chaos.simulator.world;

import io.aloha.cluster.membership.Levels;
import io.aloha.engine.host.DamageException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What outlives a back end's process: a checkpoint, a log, and how much of that is synced. */
public final class SimulatedDisk {
  static final long TOTAL_BYTES = 1L << 30;

  /** One record, which may go bad where it lies. */
  static final class Stored {
    private final byte[] bytes;
    private final long segment;
    private boolean damaged;

    Stored(byte[] bytes, long segment) {
      this.bytes = bytes;
      this.segment = segment;
    }

    byte[] read(String file, long offset) throws DamageException {
      if (damaged) {
        throw new DamageException("wrong checksum in " + file + " at offset " + offset);
      }
      return bytes;
    }
  }

  private final List<Stored> log = new ArrayList<>();
  private List<Stored> checkpoint = List.of();
  private long deleted;
  private long synced;
  private long segment;
  private long writes;
  private long checkpoints;
  private boolean nearlyFull;
  private int level = Levels.FIRST;

  /** Spoils one synced record, but not the log's last. Tells whether there was one. */
  public boolean damage(SeededRandom random) {
    int inLog = (int) Math.max(0, synced - deleted - 1);
    if (inLog + checkpoint.size() == 0) {
      return false;
    }
    boolean hitLog = checkpoint.isEmpty() || (inLog > 0 && random.chance(0.6));
    random.pick(hitLog ? log.subList(0, inLog) : checkpoint).damaged = true;
    return true;
  }

  /**
   * Drops the log's last records though they were synced, as damage that looks like a torn tail.
   */
  public void loseTail(int records) {
    cutLog(Math.max(deleted, end() - records));
  }

  public void loseUnsynced() {
    cutLog(synced);
  }

  public boolean damaged() {
    return records().anyMatch(record -> record.damaged);
  }

  public void mend() {
    records().forEach(record -> record.damaged = false);
  }

  /** Lets something else take all but a megabyte of the disk, or give it back. */
  public void setNearlyFull(boolean full) {
    nearlyFull = full;
  }

  public boolean nearlyFull() {
    return nearlyFull;
  }

  /** The least level that a release must know to open it. */
  public int level() {
    return level;
  }

  void raiseLevel(int next) {
    level = Math.max(level, next);
  }

  public long logBytes() {
    return bytesOf(log);
  }

  public long checkpointBytes() {
    return bytesOf(checkpoint);
  }

  /** Counts records, syncs, segments and checkpoints. */
  public long writes() {
    return writes;
  }

  public long checkpoints() {
    return checkpoints;
  }

  /** Keeps some prefix of what was not synced, and most often none of it. */
  void losePower(SeededRandom random) {
    cutLog(random.chance(0.5) ? synced : random.between(synced, end()));
  }

  long freeBytes() {
    return nearlyFull ? 1 << 20 : TOTAL_BYTES / 2;
  }

  void append(byte[] record) {
    writes++;
    log.add(new Stored(record, segment));
  }

  long roll() {
    writes++;
    return ++segment;
  }

  void syncUpTo(long position) {
    writes++;
    synced = Math.max(synced, position);
  }

  void publish(List<Stored> records, long firstSegment) {
    writes++;
    checkpoints++;
    checkpoint = List.copyOf(records);
    int before = log.size();
    log.removeIf(record -> record.segment < firstSegment);
    deleted += before - log.size();
    synced = Math.max(synced, deleted);
  }

  List<Stored> checkpoint() {
    return checkpoint;
  }

  long start() {
    return deleted;
  }

  long end() {
    return deleted + log.size();
  }

  byte[] readLog(long position) throws DamageException {
    Stored record = log.get((int) (position - deleted));
    return record.read("the log", position);
  }

  private void cutLog(long end) {
    log.subList((int) (end - deleted), log.size()).clear();
    synced = end;
  }

  private Stream<Stored> records() {
    return Stream.concat(checkpoint.stream(), log.stream());
  }

  private static long bytesOf(List<Stored> records) {
    return records.stream().mapToLong(record -> record.bytes.length).sum();
  }
}
