package io.aloha.store;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A reusable window on bytes that belong to someone else. */
public final class ByteWindow {
  private static final byte[] EMPTY = {};

  private byte[] array = EMPTY;
  private int offset;
  private int length;

  public static ByteWindow of(byte[] bytes) {
    return new ByteWindow().wrap(bytes, 0, bytes.length);
  }

  public static ByteWindow of(String text) {
    return of(text.getBytes(StandardCharsets.UTF_8));
  }

  public ByteWindow wrap(byte[] source, int start, int count) {
    // Storing a reference costs the collector's barrier, and it is mostly the same one.
    if (array != source) {
      array = source;
    }
    offset = start;
    length = count;
    return this;
  }

  /** Lets go of the bytes. */
  public void clear() {
    wrap(EMPTY, 0, 0);
  }

  public byte[] array() {
    return array;
  }

  public int offset() {
    return offset;
  }

  public int length() {
    return length;
  }

  public byte at(int index) {
    return array[offset + index];
  }

  public void copyTo(byte[] target, int start) {
    System.arraycopy(array, offset, target, start, length);
  }

  public byte[] copy() {
    return Arrays.copyOfRange(array, offset, offset + length);
  }

  /** One character for each byte, so that nothing is lost. */
  @Override
  public String toString() {
    return new String(array, offset, length, StandardCharsets.ISO_8859_1);
  }
}
