package io.aloha.engine.functor;

import io.aloha.engine.membership.SlotMap;
import io.aloha.engine.store.Slice;

/** Maps keys to slots as Redis Cluster does: CRC16 of the key, or of its {@code {hash tag}}. */
public final class Slots {
  private static final char[] CRC = new char[256];

  static {
    for (int i = 0; i < CRC.length; i++) {
      int crc = i << 8;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021);
      }
      CRC[i] = (char) crc;
    }
  }

  private Slots() {}

  public static int of(Slice key) {
    byte[] bytes = key.array();
    int end = key.offset() + key.length();
    int open = indexOf('{', bytes, key.offset(), end);
    int close = indexOf('}', bytes, open, end);
    return close < end && close > open + 1
        ? slot(bytes, open + 1, close)
        : slot(bytes, key.offset(), end);
  }

  /** Whether the key has a hash tag, so that no suffix changes its slot. */
  public static boolean hasTag(Slice key) {
    int end = key.offset() + key.length();
    int open = indexOf('{', key.array(), key.offset(), end);
    int close = indexOf('}', key.array(), open, end);
    return close < end && close > open + 1;
  }

  private static int indexOf(char wanted, byte[] bytes, int from, int end) {
    int at = from;
    while (at < end && bytes[at] != wanted) {
      at++;
    }
    return at;
  }

  private static int slot(byte[] bytes, int from, int end) {
    int crc = 0;
    for (int at = from; at < end; at++) {
      crc = (crc << 8) ^ CRC[((crc >>> 8) ^ bytes[at]) & 0xFF];
    }
    return crc & (SlotMap.SLOTS - 1);
  }
}
