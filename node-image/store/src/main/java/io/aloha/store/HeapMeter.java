package io.aloha.store;

/** Counts the heap that a lane's arrays take. */
final class HeapMeter {
  private static final int ARRAY_HEADER_BYTES = 16;

  private long bytes;

  long bytes() {
    return bytes;
  }

  void add(long change) {
    bytes += change;
  }

  byte[] hold(byte[] array) {
    bytes += ARRAY_HEADER_BYTES + array.length;
    return array;
  }

  long[] hold(long[] array) {
    bytes += ARRAY_HEADER_BYTES + (long) Long.BYTES * array.length;
    return array;
  }

  void release(byte[] array) {
    bytes -= ARRAY_HEADER_BYTES + array.length;
  }

  void release(long[] array) {
    bytes -= ARRAY_HEADER_BYTES + (long) Long.BYTES * array.length;
  }
}
