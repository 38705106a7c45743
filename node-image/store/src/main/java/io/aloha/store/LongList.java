package io.aloha.store;

import java.util.Arrays;

/** A metered list of longs that gives memory back as it shrinks. */
final class LongList {
  private static final long[] EMPTY = {};
  private static final int LEAST = 8;

  private final HeapMeter meter;
  private long[] values = EMPTY;
  private int size;

  LongList(HeapMeter meter) {
    this.meter = meter;
  }

  int size() {
    return size;
  }

  long get(int index) {
    return values[index];
  }

  void set(int index, long value) {
    values[index] = value;
  }

  void add(long value) {
    if (size == values.length) {
      resize(Math.max(LEAST, size + (size >> 1)));
    }
    values[size++] = value;
  }

  long removeLast() {
    long last = values[--size];
    if (values.length > LEAST && size < values.length >> 2) {
      resize(values.length >> 1);
    }
    return last;
  }

  void release() {
    size = 0;
    resize(0);
  }

  private void resize(int capacity) {
    meter.add((long) Long.BYTES * (capacity - values.length));
    values = capacity == 0 ? EMPTY : Arrays.copyOf(values, capacity);
  }
}
