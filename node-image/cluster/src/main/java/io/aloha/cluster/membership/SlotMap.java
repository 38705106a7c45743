package io.aloha.cluster.membership;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which partition owns each of Redis's 16,384 slots. */
public final class SlotMap {
  public static final int SLOTS = 16_384;

  /** The slots from {@code first} to {@code last}, both included. */
  public record Range(int first, int last, int partition) {
    int size() {
      return last - first + 1;
    }
  }

  private final List<Range> ranges;
  private final int owners;
  private final int partitions;

  /** Made when first needed, since every cap of a move carries a map. */
  private volatile short @Nullable [] table;

  /** Takes ranges that cover every slot once, in order. */
  public SlotMap(List<Range> ranges) {
    this(ranges, 0);
  }

  /** The same, with at least so many partitions, of which the last may own nothing. */
  public SlotMap(List<Range> ranges, int leastPartitions) {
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
      highest = Math.max(highest, range.partition());
    }
    if (next != SLOTS) {
      throw new IllegalArgumentException("slot " + next + " has no partition");
    }
    owners = highest + 1;
    partitions = Math.max(owners, leastPartitions);
  }

  /** Equal contiguous shares. */
  public static SlotMap even(int partitions) {
    return new SlotMap(
        IntStream.range(0, partitions)
            .mapToObj(p -> new Range(p * SLOTS / partitions, (p + 1) * SLOTS / partitions - 1, p))
            .toList());
  }

  public int partitionOf(int slot) {
    short[] known = table;
    if (known == null) {
      known = newTable();
      table = known;
    }
    return known[slot];
  }

  private short[] newTable() {
    short[] made = new short[SLOTS];
    ranges.forEach(
        range -> Arrays.fill(made, range.first(), range.last() + 1, (short) range.partition()));
    return made;
  }

  /** How many partitions get an operation that is for all. */
  public int partitions() {
    return partitions;
  }

  /** How many partitions own slots. They are the first ones. */
  public int owners() {
    return owners;
  }

  public List<Range> ranges() {
    return ranges;
  }

  public BitSet slotsOf(int partition) {
    BitSet bits = new BitSet(SLOTS);
    ranges.stream()
        .filter(range -> range.partition() == partition)
        .forEach(range -> bits.set(range.first(), range.last() + 1));
    return bits;
  }

  /** The fewest slots that must move for so many partitions to have even shares. */
  public int slotsToMove(int wanted) {
    return Arrays.stream(surplus(wanted)).filter(slots -> slots > 0).sum();
  }

  /**
   * The next of those moves, or null if there is none. It empties the last partition first and
   * fills the first one first, so that the owners always are the first partitions.
   */
  public @Nullable SlotMove nextMove(int wanted) {
    int[] surplus = surplus(wanted);
    int source = IntStream.range(0, surplus.length).filter(p -> surplus[p] > 0).max().orElse(-1);
    if (source < 0) {
      return null;
    }
    int target = IntStream.range(0, surplus.length).filter(p -> surplus[p] < 0).min().orElseThrow();
    int left = Math.min(surplus[source], -surplus[target]);
    List<Range> taken = new ArrayList<>();
    for (int i = ranges.size() - 1; left > 0; i--) {
      Range range = ranges.get(i);
      if (range.partition() == source) {
        int size = Math.min(left, range.size());
        taken.add(0, new Range(range.last() - size + 1, range.last(), source));
        left -= size;
      }
    }
    return new SlotMove(source, target, taken);
  }

  /** Each partition's slots beyond its share. Those that have the most keep the odd slots. */
  public int[] surplus(int wanted) {
    int[] slots = new int[Math.max(wanted, owners)];
    ranges.forEach(range -> slots[range.partition()] += range.size());
    List<Integer> fullestFirst =
        IntStream.range(0, wanted).boxed().sorted(Comparator.comparingInt(p -> -slots[p])).toList();
    for (int rank = 0; rank < wanted; rank++) {
      slots[fullestFirst.get(rank)] -= SLOTS / wanted + (rank < SLOTS % wanted ? 1 : 0);
    }
    return slots;
  }

  /** The map once a move has ended. */
  public SlotMap after(SlotMove move) {
    short[] next = newTable();
    move.bits().stream().forEach(slot -> next[slot] = (short) move.target());
    List<Range> joined = new ArrayList<>();
    int first = 0;
    for (int slot = 0; slot < SLOTS; slot++) {
      if (slot == SLOTS - 1 || next[slot + 1] != next[slot]) {
        joined.add(new Range(first, slot, next[slot]));
        first = slot + 1;
      }
    }
    return new SlotMap(joined, partitions);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SlotMap map
        && ranges.equals(map.ranges)
        && partitions == map.partitions;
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
