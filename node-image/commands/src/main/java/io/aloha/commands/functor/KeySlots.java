package io.aloha.commands.functor;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.store.ByteWindow;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Maps keys to slots as Redis Cluster does: CRC16 of the key, or of its {@code {hash tag}}. */
public final class KeySlots {
  private static final int WORD = Integer.BYTES;
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  /** The CRC of each byte, then of each that is followed by one, two and three zeros. */
  private static final char[] CRC = new char[WORD << 8];

  static {
    for (int i = 0; i < CRC.length; i++) {
      int crc = (i & 0xFF) << 8;
      for (int bit = 0; bit < Byte.SIZE * (1 + (i >> 8)); bit++) {
        crc = (crc << 1) ^ ((crc & 0x8000) == 0 ? 0 : 0x1021);
      }
      CRC[i] = (char) crc;
    }
  }

  private KeySlots() {}

  public static int of(ByteWindow key) {
    byte[] bytes = key.array();
    int end = key.offset() + key.length();
    int open = indexOf('{', bytes, key.offset(), end);
    int close = indexOf('}', bytes, open, end);
    return close < end && close > open + 1
        ? slot(bytes, open + 1, close)
        : slot(bytes, key.offset(), end);
  }

  /** Whether the key has a hash tag, so that no suffix changes its slot. */
  public static boolean hasTag(ByteWindow key) {
    int end = key.offset() + key.length();
    int open = indexOf('{', key.array(), key.offset(), end);
    int close = indexOf('}', key.array(), open, end);
    return close < end && close > open + 1;
  }

  private static int indexOf(char wanted, byte[] bytes, int from, int end) {
    int at = from;
    while (end - at >= WORD && !hasZeroByte((int) INT.get(bytes, at) ^ (wanted * 0x01010101))) {
      at += WORD;
    }
    while (at < end && bytes[at] != wanted) {
      at++;
    }
    return at;
  }

  private static boolean hasZeroByte(int word) {
    return ((word - 0x01010101) & ~word & 0x80808080) != 0;
  }

  private static int slot(byte[] bytes, int from, int end) {
    int crc = 0;
    int at = from;
    for (; end - at >= WORD; at += WORD) {
      int word = (int) INT.get(bytes, at) ^ (crc << Short.SIZE);
      crc =
          CRC[0x300 | (word >>> 24)]
              ^ CRC[0x200 | ((word >>> 16) & 0xFF)]
              ^ CRC[0x100 | ((word >>> 8) & 0xFF)]
              ^ CRC[word & 0xFF];
    }
    for (; at < end; at++) {
      crc = (crc << 8) ^ CRC[((crc >>> 8) ^ bytes[at]) & 0xFF];
    }
    return crc & (SlotMap.SLOTS - 1);
  }
}
