package io.aloha.engine.store;

import java.util.Arrays;

/**
 * Cells for records, by size class. An address is a class and a cell number, and is never 0. Each
 * class stays dense: its last record moves into any hole, so every delete gives memory back.
 */
final class Slabs {
  static final int ADDRESS_BITS = 36;
  static final long NONE = 0;

  private static final int CELL_BITS = 29;
  private static final int PAGE_BYTES = 1 << 15;
  private static final int EVEN_STEPS_BYTES = 128;
  private static final int EVEN_CLASSES = EVEN_STEPS_BYTES / 8;

  private final Meter meter;
  private SizeClass[] classes = new SizeClass[EVEN_CLASSES];

  Slabs(Meter meter) {
    this.meter = meter;
  }

  byte[] page(long address) {
    SizeClass sizeClass = classes[classAt(address)];
    return sizeClass.pages[cellAt(address) >>> sizeClass.pageShift];
  }

  int offset(long address) {
    SizeClass sizeClass = classes[classAt(address)];
    return (cellAt(address) & ((1 << sizeClass.pageShift) - 1)) * sizeClass.cellBytes;
  }

  static boolean suits(long address, int recordBytes) {
    return classAt(address) == classFor(recordBytes);
  }

  long allocate(int recordBytes) {
    int number = classFor(recordBytes);
    if (number >= classes.length) {
      classes = Arrays.copyOf(classes, number + 1);
    }
    if (classes[number] == null) {
      classes[number] = new SizeClass(cellBytes(number));
    }
    return (long) number << CELL_BITS | classes[number].push();
  }

  /** Frees a cell. Returns the former address of the record that now fills it, or {@link #NONE}. */
  long free(long address) {
    SizeClass sizeClass = classes[classAt(address)];
    long last = address - cellAt(address) + sizeClass.cells - 1;
    if (last != address) {
      System.arraycopy(
          page(last), offset(last), page(address), offset(address), sizeClass.cellBytes);
    }
    sizeClass.pop();
    return last == address ? NONE : last;
  }

  private static int classAt(long address) {
    return (int) (address >>> CELL_BITS);
  }

  private static int cellAt(long address) {
    return (int) address & ((1 << CELL_BITS) - 1);
  }

  /** Steps of eight bytes at first, then eight steps for each doubling. */
  private static int classFor(int bytes) {
    if (bytes <= EVEN_STEPS_BYTES) {
      return (bytes + 7) >> 3;
    }
    int stepShift = Integer.SIZE - 4 - Integer.numberOfLeadingZeros(bytes - 1);
    return 8 * (stepShift - 3) + ((bytes - 1) >> stepShift) + 1;
  }

  private static int cellBytes(int number) {
    return number <= EVEN_CLASSES
        ? number << 3
        : (((number - 1) & 7) + 9) << ((number - 1) / 8 + 2);
  }

  /** A stack of cells. Its first page starts small, so that a small store stays small. */
  private final class SizeClass {
    final int cellBytes;
    final int pageShift;
    byte[][] pages = new byte[1][];
    int pageCount = 1;
    int cells;

    SizeClass(int cellBytes) {
      this.cellBytes = cellBytes;
      pageShift = Integer.numberOfTrailingZeros(Integer.highestOneBit(PAGE_BYTES / cellBytes | 1));
      pages[0] = meter.hold(new byte[cellBytes]);
    }

    int push() {
      if (cells == 1 << CELL_BITS) {
        throw new IllegalStateException(
            "a partition cannot hold more than "
                + cells
                + " keys of one size; use more partitions");
      }
      if (cells >>> pageShift == pageCount) {
        if (pageCount == pages.length) {
          pages = Arrays.copyOf(pages, 2 * pageCount);
        }
        pages[pageCount++] = meter.hold(new byte[cellBytes << pageShift]);
      } else if (pageCount == 1 && cells * cellBytes == pages[0].length) {
        resizeFirstPage(2 * pages[0].length);
      }
      return cells++;
    }

    /** Frees a page only when half of the one below is empty too, so one key cannot thrash it. */
    void pop() {
      cells--;
      if (pageCount > 1) {
        if (cells + (1 << pageShift >> 1) < (pageCount - 1) << pageShift) {
          meter.release(pages[--pageCount]);
          pages[pageCount] = null;
        }
      } else if (4 * (cells + 1) * cellBytes <= pages[0].length) {
        resizeFirstPage(pages[0].length / 2);
      }
    }

    private void resizeFirstPage(int bytes) {
      meter.release(pages[0]);
      pages[0] = meter.hold(Arrays.copyOf(pages[0], bytes));
    }
  }
}
