package io.aloha.tools.backup;

import io.aloha.store.backup.BackupChunk;
import java.util.ArrayList;
import java.util.List;

/** Turns keys and changes into pipelined commands, of which a bounded amount is under way. */
final class KeyLoader implements BackupChunk.Visitor {
  private static final int COMMAND_WORDS = 2_000;
  private static final int COMMAND_BYTES = 256 << 10;
  private static final int WINDOW_COMMANDS = 2_000;
  private static final int WINDOW_BYTES = 2 << 20;

  /** What a key costs a back end beyond its bytes, roughly. */
  private static final int WORD_BYTES = 16;

  private final BackupConnection connection;
  private final List<Object> words = new ArrayList<>();
  private String command = "";
  private long commandBytes;
  private int unanswered;
  private long unansweredBytes;

  KeyLoader(BackupConnection connection) {
    this.connection = connection;
  }

  @Override
  public void flush() {
    alone("FLUSHALL", 0);
  }

  @Override
  public void delete(byte[] key) {
    gather("DEL", List.of(key));
  }

  @Override
  public void put(byte[] key, byte[] value, long expiryMillis) {
    if (expiryMillis < 0) {
      gather("MSET", List.of(key, value));
    } else {
      alone("SET", key.length + value.length, key, value, "PXAT", Math.max(1, expiryMillis));
    }
  }

  /** Returns once everything has been acknowledged. */
  void finish() {
    sendGathered();
    awaitReplies();
  }

  private void gather(String name, List<byte[]> more) {
    if (!name.equals(command)) {
      sendGathered();
      command = name;
    }
    for (byte[] word : more) {
      words.add(word);
      commandBytes += word.length + WORD_BYTES;
    }
    if (words.size() >= COMMAND_WORDS || commandBytes >= COMMAND_BYTES) {
      sendGathered();
    }
  }

  private void alone(String name, long bytes, Object... arguments) {
    sendGathered();
    send(name, bytes, arguments);
  }

  private void sendGathered() {
    if (!words.isEmpty()) {
      send(command, commandBytes, words.toArray());
      words.clear();
      commandBytes = 0;
    }
  }

  private void send(String name, long bytes, Object[] arguments) {
    connection.send(name, arguments);
    unansweredBytes += bytes;
    if (++unanswered >= WINDOW_COMMANDS || unansweredBytes >= WINDOW_BYTES) {
      awaitReplies();
    }
  }

  private void awaitReplies() {
    connection.awaitReplies(unanswered);
    unanswered = 0;
    unansweredBytes = 0;
  }
}
