package io.aloha.chaos.simulator.actor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.store.backup.BackupChunk;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A copy of a cluster's keys, made from chunks. It leaves out keys that expire, whose going no
 * chunk tells.
 */
public final class KeyspaceCopy implements BackupChunk.Visitor {
  private final Map<String, String> keys = new TreeMap<>();

  public Map<String, String> keys() {
    return keys;
  }

  /** Takes a reply to ALOHA.EXPORT, and returns the next cursor. */
  public String load(ReplyText page) {
    page.words().stream()
        .skip(1)
        .forEach(chunk -> BackupChunk.read(chunk.getBytes(ISO_8859_1), this));
    return page.words().get(0);
  }

  /** Takes a reply to ALOHA.CHANGES, and returns the version that it then shows. */
  public long follow(ReplyText page) {
    Map<Long, List<byte[]>> epochs = new LinkedHashMap<>();
    for (int at = 2; at < page.words().size(); at += 3) {
      epochs
          .computeIfAbsent(page.number(at), version -> new ArrayList<>())
          .add(page.words().get(at + 2).getBytes(ISO_8859_1));
    }
    for (List<byte[]> chunks : epochs.values()) {
      if (chunks.stream().anyMatch(BackupChunk::flushes)) {
        keys.clear();
      }
      chunks.forEach(chunk -> BackupChunk.read(chunk, this));
    }
    return page.number(0);
  }

  /** Done once for a whole epoch, in {@link #follow}. */
  @Override
  public void flush() {}

  @Override
  public void delete(byte[] key) {
    keys.remove(new String(key, ISO_8859_1));
  }

  @Override
  public void put(byte[] key, byte[] value, long expiryMillis) {
    delete(key);
    if (expiryMillis < 0) {
      keys.put(new String(key, ISO_8859_1), new String(value, ISO_8859_1));
    }
  }
}
