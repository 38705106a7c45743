package io.aloha.engine.host;

import org.jspecify.annotations.Nullable;

/**
 * A back end's disk: at most one checkpoint, and a log in numbered segments. Records are opaque
 * here, and never empty.
 *
 * <p>Opening a volume cuts a torn tail, makes what remains durable and starts a new segment. It
 * succeeds on a damaged volume too, which takes new records and a new checkpoint while reading the
 * old ones keeps failing. A failed write or sync ends the node.
 */
public interface Volume {
  /** Reads records in the order they were appended. */
  interface Cursor extends AutoCloseable {
    /**
     * The next record, or null at the end. A log cursor goes on later with what has been appended
     * since.
     */
    byte @Nullable [] next() throws DamageException;

    @Override
    void close();
  }

  /**
   * A checkpoint in the making, which a crash or {@link #abandon} removes. Its calls take effect in
   * order.
   */
  interface CheckpointDraft {
    /** Adds a record, and calls back when it has left memory. */
    void append(byte[] record, Runnable done);

    /**
     * Atomically and durably makes this the volume's checkpoint, whose log starts at {@code
     * firstSegment}, then deletes the older checkpoint and segments. No cursor is open from this
     * call until its callback.
     */
    void publish(long firstSegment, Runnable done);

    /** Gives up before {@link #publish}. Callbacks that are still due may be dropped. */
    void abandon();
  }

  /** Reads the checkpoint, which has no records if there is none. */
  Cursor readCheckpoint();

  /** Reads the log from the checkpoint's first segment, or from its start, synced or not. */
  Cursor readLog();

  void append(byte[] record);

  /**
   * Calls back once everything appended so far would survive a power cut. Callbacks keep their
   * order.
   */
  void sync(Runnable done);

  /**
   * Marks the volume so that a release which does not know this level refuses to open it. The mark
   * is durable before any record that is appended later, and never falls.
   */
  void raiseLevel(int level);

  /** Starts a new segment and returns its number. */
  long roll();

  CheckpointDraft draftCheckpoint();

  /** The space left on the disk, as of a moment ago. Cheap to call. */
  long freeBytes();

  long totalBytes();
}
