package io.aloha.bench.workload;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** Keys and values of eight printable bytes, held in a {@code long} with the first byte lowest. */
final class EightByteWords {
  private static final long ZEROS = 0x3030_3030_3030_3030L;

  private EightByteWords() {}

  /** A letter, then a number. It never holds a brace or {@code #}. */
  static long key(char letter, int number) {
    return pack(number) << Byte.SIZE | letter;
  }

  /** 48 bits, six in each byte. */
  static long pack(long number) {
    long bits = (number & 0xFF_FFFFL) | (number & 0xFFFF_FF00_0000L) << 8;
    bits = (bits & 0x0000_0FFF_0000_0FFFL) | (bits & 0x00FF_F000_00FF_F000L) << 4;
    bits = (bits & 0x003F_003F_003F_003FL) | (bits & 0x0FC0_0FC0_0FC0_0FC0L) << 2;
    return bits + ZEROS;
  }

  static long unpack(long word) {
    long number = 0;
    for (int index = 0; index < Long.BYTES; index++) {
      number |= ((word - ZEROS) >>> (8 * index) & 0x3F) << (6 * index);
    }
    return number;
  }

  /** A number of eight decimal digits. */
  static long decimal(long number) {
    long digits = 0;
    for (long rest = number, index = 0; index < Long.BYTES; index++, rest /= 10) {
      digits = digits << Byte.SIZE | rest % 10;
    }
    return digits + ZEROS;
  }

  static long parseDecimal(long word) {
    long number = 0;
    for (int index = 0; index < Long.BYTES; index++) {
      number = number * 10 + (word >>> (8 * index) & 0xF);
    }
    return number;
  }

  static byte[] bytes(long word) {
    return ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN).putLong(word).array();
  }

  /** The word, or 0, which is none, for a value that is missing or has another length. */
  static long of(byte @Nullable [] value) {
    return value == null || value.length != Long.BYTES
        ? 0
        : ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN).getLong();
  }
}
