package io.aloha.engine.membership;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which partition owns each of Redis's 16,384 slots. */
public final class SlotMap {
  public static final int SLOTS = 16_384;

  /** The slots from {@code first} to {@code last}, both included. */
  public record Range(int first, int last, int partition) {}

  private final List<Range> ranges;
  private final short[] owners = new short[SLOTS];
  private final int partitions;

  /** Takes ranges that cover every slot once, in order. */
  public SlotMap(List<Range> ranges) {
    this.ranges = List.copyOf(ranges);
    int next = 0;
    int highest = 0;
    for (Range range : ranges) {
      if (range.first() != next
          || range.last() < next
          || range.last() >= SLOTS
          || range.partition() < 0
          || range.partition() >= SLOTS) {
        throw new IllegalArgumentException(range + " is not a valid range from slot " + next);
      }
      next = range.last() + 1;
      Arrays.fill(owners, range.first(), next, (short) range.partition());
      highest = Math.max(highest, range.partition());
    }
    if (next != SLOTS) {
      throw new IllegalArgumentException("slot " + next + " has no partition");
    }
    partitions = highest + 1;
  }

  /** Equal contiguous shares. */
  public static SlotMap even(int partitions) {
    return new SlotMap(
        IntStream.range(0, partitions)
            .mapToObj(p -> new Range(p * SLOTS / partitions, (p + 1) * SLOTS / partitions - 1, p))
            .toList());
  }

  public int partitionOf(int slot) {
    return owners[slot];
  }

  public int partitions() {
    return partitions;
  }

  public List<Range> ranges() {
    return ranges;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SlotMap map && ranges.equals(map.ranges);
  }

  @Override
  public int hashCode() {
    return ranges.hashCode();
  }

  @Override
  public String toString() {
    return ranges.toString();
  }
}
