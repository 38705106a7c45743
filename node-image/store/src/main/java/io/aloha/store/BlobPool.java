package io.aloha.store;

import java.util.ArrayList;
import java.util.List;

/**
 * Long values, each in an array of its own and counted by reference. Versions of a key share a blob
 * as long as each is a prefix of the next, so appending copies nothing.
 */
final class BlobPool {
  private static final byte[] FREED = {};

  private final HeapMeter meter;
  private final List<byte[]> arrays = new ArrayList<>();
  private final LongList references;
  private final LongList free;

  /** The hash of the newest value that each blob holds. */
  private final LongList hashes;

  BlobPool(HeapMeter meter) {
    this.meter = meter;
    references = new LongList(meter);
    free = new LongList(meter);
    hashes = new LongList(meter);
  }

  /** Takes over an array, with one reference. */
  int add(byte[] array) {
    if (free.size() == 0) {
      free.add(arrays.size());
      arrays.add(FREED);
      references.add(0);
      hashes.add(0);
      meter.add(Integer.BYTES);
    }
    int blob = (int) free.removeLast();
    arrays.set(blob, meter.hold(array));
    references.set(blob, 1);
    return blob;
  }

  int count() {
    return arrays.size() - free.size();
  }

  byte[] get(int blob) {
    return arrays.get(blob);
  }

  long hash(int blob) {
    return hashes.get(blob);
  }

  void setHash(int blob, long hash) {
    hashes.set(blob, hash);
  }

  boolean isShared(int blob) {
    return references.get(blob) > 1;
  }

  void retain(int blob) {
    references.set(blob, references.get(blob) + 1);
  }

  void release(int blob) {
    references.set(blob, references.get(blob) - 1);
    if (references.get(blob) == 0) {
      meter.release(arrays.set(blob, FREED));
      free.add(blob);
    }
  }
}
