package io.aloha.store;

import java.util.Arrays;

/**
 * Cells for records, by size class. An address is a page's number and an offset, and is never 0.
 * Each class stays dense: its last record moves into any hole, so every delete gives memory back.
 */
final class SlabAllocator {
  static final int ADDRESS_BITS = 36;
  static final long NONE = 0;

  private static final int ALIGNMENT_BITS = 3;
  private static final int OFFSET_BITS = 20;
  private static final int MOST_PAGES = 1 << (ADDRESS_BITS - OFFSET_BITS);
  private static final int EVEN_STEPS_BYTES = 128;
  private static final int EVEN_CLASSES = EVEN_STEPS_BYTES / 8;
  private static final byte[] NO_PAGE = new byte[1];

  private final HeapMeter meter;
  private final LongList freeNumbers;
  private SizeClass[] classes = new SizeClass[EVEN_CLASSES];

  /** By a page's number. Page 0 never has a cell. */
  private byte[][] pages = {NO_PAGE};

  private int[] cellBytes = {1};
  private int[] usedBytes = {0};
  private int numbers = 1;

  SlabAllocator(HeapMeter meter) {
    this.meter = meter;
    freeNumbers = new LongList(meter);
  }

  byte[] page(long address) {
    return pages[numberAt(address)];
  }

  static int offset(long address) {
    return ((int) address & ((1 << OFFSET_BITS) - 1)) << ALIGNMENT_BITS;
  }

  int cellBytes(long address) {
    return cellBytes[numberAt(address)];
  }

  /** Whether a record starts there now. The address may be outdated, or of other slabs. */
  boolean holds(long address) {
    int number = numberAt(address);
    return number < numbers
        && offset(address) < usedBytes[number]
        && offset(address) % cellBytes[number] == 0;
  }

  boolean suits(long address, int recordBytes) {
    return cellBytes(address) == cellBytesOf(classFor(recordBytes));
  }

  long allocate(int recordBytes) {
    int number = classFor(recordBytes);
    if (number >= classes.length) {
      classes = Arrays.copyOf(classes, number + 1);
    }
    if (classes[number] == null) {
      classes[number] = new SizeClass(cellBytesOf(number));
    }
    return classes[number].push();
  }

  /** Frees a cell. Returns the former address of the record that now fills it, or {@link #NONE}. */
  long free(long address) {
    int bytes = cellBytes(address);
    SizeClass sizeClass = classes[classFor(bytes)];
    long last = sizeClass.last();
    if (last != address) {
      System.arraycopy(page(last), offset(last), page(address), offset(address), bytes);
    }
    sizeClass.pop();
    return last == address ? NONE : last;
  }

  private static int numberAt(long address) {
    return (int) (address >>> OFFSET_BITS);
  }

  /** Steps of eight bytes at first, then eight steps for each doubling. */
  private static int classFor(int bytes) {
    if (bytes <= EVEN_STEPS_BYTES) {
      return (bytes + 7) >> 3;
    }
    int stepShift = Integer.SIZE - 4 - Integer.numberOfLeadingZeros(bytes - 1);
    return 8 * (stepShift - 3) + ((bytes - 1) >> stepShift) + 1;
  }

  private static int cellBytesOf(int number) {
    return number <= EVEN_CLASSES
        ? number << 3
        : (((number - 1) & 7) + 9) << ((number - 1) / 8 + 2);
  }

  private int addPage(int cells, int bytesEach) {
    int number = freeNumbers.size() > 0 ? (int) freeNumbers.removeLast() : newNumber();
    pages[number] = meter.hold(new byte[cells * bytesEach]);
    cellBytes[number] = bytesEach;
    return number;
  }

  private int newNumber() {
    if (numbers == MOST_PAGES) {
      throw new IllegalStateException("a partition cannot hold more data; use more partitions");
    }
    if (numbers == pages.length) {
      pages = Arrays.copyOf(pages, 2 * numbers);
      cellBytes = Arrays.copyOf(cellBytes, 2 * numbers);
      usedBytes = Arrays.copyOf(usedBytes, 2 * numbers);
    }
    return numbers++;
  }

  /** A stack of cells, in pages that grow with it. */
  private final class SizeClass {
    private final int bytesEach;
    private final LongList stack = new LongList(meter);
    private long heldBytes;

    /** The place in the stack of the page with the last cell. An empty page may follow it. */
    private int top = -1;

    SizeClass(int bytesEach) {
      this.bytesEach = bytesEach;
    }

    long last() {
      int number = (int) stack.get(top);
      return (long) number << OFFSET_BITS | (usedBytes[number] - bytesEach) >>> ALIGNMENT_BITS;
    }

    long push() {
      if (top < 0 || usedBytes[(int) stack.get(top)] == pages[(int) stack.get(top)].length) {
        if (top + 1 == stack.size()) {
          int cells = Math.max(1, PageSizes.after(heldBytes) / bytesEach);
          stack.add(addPage(cells, bytesEach));
          heldBytes += (long) cells * bytesEach;
        }
        top++;
      }
      usedBytes[(int) stack.get(top)] += bytesEach;
      return last();
    }

    /** Frees a page only when half of the one below is empty too, so one key cannot thrash it. */
    void pop() {
      int number = (int) stack.get(top);
      usedBytes[number] -= bytesEach;
      if (top + 1 < stack.size() && usedBytes[number] <= pages[number].length / 2) {
        int spare = (int) stack.removeLast();
        heldBytes -= pages[spare].length;
        meter.release(pages[spare]);
        pages[spare] = NO_PAGE;
        freeNumbers.add(spare);
      }
      if (usedBytes[number] == 0) {
        top--;
      }
    }
  }
}
