package io.aloha.commands.string;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds the longest common subsequence that Redis finds. It runs on the front end's only thread, so
 * it keeps one bit for each cell of the usual table, and fills 64 cells with one addition.
 */
final class LcsAlignment {
  /** Equal bytes in a row, from these offsets in the two strings. */
  record Run(int first, int second, int length) {}

  private final byte[] first;
  private final byte[] second;
  private final int rowWords;

  /** A bit is clear where the subsequence is longer than in the cell to its left. */
  private final long[] table;

  private LcsAlignment(byte[] first, byte[] second) {
    this.first = first;
    this.second = second;
    rowWords = (second.length + Long.SIZE - 1) / Long.SIZE;
    table = new long[(first.length + 1) * rowWords];
  }

  /** The subsequence's runs, the last one first. */
  static List<Run> of(byte[] first, byte[] second) {
    LcsAlignment alignment = new LcsAlignment(first, second);
    alignment.fill();
    return alignment.trace();
  }

  private void fill() {
    long[][] places = places();
    Arrays.fill(table, 0, rowWords, -1L);
    for (int row = 0; row < first.length; row++) {
      long[] equal = places[first[row] & 0xFF];
      long carry = 0;
      for (int word = 0; word < rowWords; word++) {
        long above = table[row * rowWords + word];
        long matched = above & equal[word];
        long sum = above + matched + carry;
        carry = (matched | (above & ~sum)) >>> (Long.SIZE - 1);
        table[(row + 1) * rowWords + word] = sum | (above & ~matched);
      }
    }
  }

  /** For each byte of the first string, where the second has it. */
  private long[][] places() {
    long[][] places = new long[256][];
    for (byte value : first) {
      if (places[value & 0xFF] == null) {
        places[value & 0xFF] = new long[rowWords];
      }
    }
    for (int column = 0; column < second.length; column++) {
      long[] bits = places[second[column] & 0xFF];
      if (bits != null) {
        bits[column / Long.SIZE] |= 1L << (column % Long.SIZE);
      }
    }
    return places;
  }

  private List<Run> trace() {
    List<Run> runs = new ArrayList<>();
    int row = first.length;
    int column = second.length;
    while (row > 0 && column > 0) {
      int end = row;
      while (row > 0 && column > 0 && first[row - 1] == second[column - 1]) {
        row--;
        column--;
      }
      if (row < end) {
        runs.add(new Run(row, column, end - row));
      } else if (grows(row, column - 1)) {
        row--;
      } else {
        column--;
      }
    }
    return runs;
  }

  private boolean grows(int row, int bit) {
    return (table[row * rowWords + bit / Long.SIZE] & (1L << (bit % Long.SIZE))) == 0;
  }
}
