package io.aloha.tools.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.store.backup.BackupChunk;
import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.client.FrontEndEndpoint;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Holds a cluster's present version and reads all keys as of it, across failovers. */
final class SnapshotExport implements AutoCloseable {
  /** Short, since the hold of a killed tool delays checkpoints until it ends. */
  private static final Duration HOLD = Duration.ofMinutes(2);

  private static final Duration RENEWAL = Duration.ofSeconds(15);
  private static final byte[] FIRST_AND_LAST = "0".getBytes(UTF_8);

  private final BackupConnection connection;
  private final String hold;
  private final RetryPolicy retries;
  private final KeyCounter counter = new KeyCounter();
  private String history = "";
  private long version;
  private Instant time = Instant.EPOCH;
  private int level;
  private long expectedKeys;
  private long renewedAt;

  SnapshotExport(FrontEndEndpoint frontEnd, String hold, RetryPolicy retries) {
    connection = new BackupConnection(frontEnd);
    this.hold = hold;
    this.retries = retries;
  }

  /** False if the version was lost before all its chunks were given. */
  boolean copyTo(Consumer<byte[]> chunks) {
    retries.run(this::begin);
    long bytes = 0;
    byte[] cursor = FIRST_AND_LAST;
    do {
      byte[] from = cursor;
      Optional<List<?>> page = retries.retry(() -> page(from));
      if (page.isEmpty()) {
        return false;
      }
      cursor = (byte[]) page.get().get(0);
      for (Object item : page.get().subList(1, page.get().size())) {
        byte[] chunk = (byte[]) item;
        BackupChunk.read(chunk, counter);
        chunks.accept(chunk);
        bytes += chunk.length;
      }
      retries.progress().advance(Math.min(0.99, keys() / (expectedKeys + 1.0)), keys(), bytes);
    } while (!Arrays.equals(cursor, FIRST_AND_LAST));
    return true;
  }

  private void begin() {
    history = connection.status().history();
    expectedKeys = (Long) connection.call("DBSIZE");
    List<?> held = (List<?>) connection.call("ALOHA.HOLD", hold, HOLD.toSeconds());
    version = BackupConnection.number(held, 0);
    time = Instant.ofEpochMilli(BackupConnection.number(held, 1));
    // Asked after the version is fixed. A level never falls, so that version is not above this one.
    level = connection.status().level();
    renewedAt = System.nanoTime();
  }

  private Optional<List<?>> page(byte[] cursor) {
    if (!isSameHistory()) {
      return Optional.empty();
    }
    if (System.nanoTime() - renewedAt > RENEWAL.toNanos()) {
      if (connection
          .callUnless("TOOOLD", "ALOHA.HOLD", hold, HOLD.toSeconds(), "AT", version)
          .isEmpty()) {
        return Optional.empty();
      }
      renewedAt = System.nanoTime();
    }
    Optional<Object> page = connection.callUnless("TOOOLD", "ALOHA.EXPORT", version, cursor);
    return page.isPresent() && isSameHistory()
        ? Optional.of((List<?>) page.get())
        : Optional.empty();
  }

  /** After a forced recovery, or in another cluster, the same version means other data. */
  private boolean isSameHistory() {
    return connection.status().history().equals(history);
  }

  String history() {
    return history;
  }

  long version() {
    return version;
  }

  Instant time() {
    return time;
  }

  int level() {
    return level;
  }

  long keys() {
    return counter.keys();
  }

  @Override
  public void close() {
    try (connection) {
      if (version != 0) {
        connection.call("ALOHA.HOLD", hold, 0);
      }
    } catch (BackupException e) {
      retries.progress().note("The backup's hold is left to end by itself: " + e.getMessage());
    }
  }
}
