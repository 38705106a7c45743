package io.aloha.store;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/** Copies of overwritten records. Positions only rise, and are never 0. */
final class UndoLog {
  /** A page of the largest size holds the largest record. */
  private static final int PAGE_SHIFT = 17;

  private static final int FIRST_PAGE_BYTES = 256;
  private static final byte[] NO_PAGE = {};

  /** One spare page is kept for so many in use, so that a steady load allocates none. */
  private static final int PAGES_PER_SPARE = 16;

  private final HeapMeter meter;
  private final List<byte[]> pages = new ArrayList<>();
  private byte[] last = NO_PAGE;
  private long firstPage = 1;
  private int used;
  private final ArrayDeque<byte[]> spares = new ArrayDeque<>(1);

  UndoLog(HeapMeter meter) {
    this.meter = meter;
  }

  byte[] page(long position) {
    return pages.get((int) ((position >>> PAGE_SHIFT) - firstPage));
  }

  static int offset(long position) {
    return (int) position & ((1 << PAGE_SHIFT) - 1);
  }

  long append(byte[] source, int offset, int length) {
    if (length > last.length - used) {
      last = newPage(Math.max(length, Math.max(FIRST_PAGE_BYTES, 2 * last.length)));
      pages.add(last);
      used = 0;
    }
    long position = (firstPage + pages.size() - 1) << PAGE_SHIFT | used;
    System.arraycopy(source, offset, last, used, length);
    used += length;
    return position;
  }

  /** Frees the pages that lie wholly before a position, which may be past the end. */
  void dropBefore(long position) {
    int count = (int) Math.min(pages.size(), (position >>> PAGE_SHIFT) - firstPage);
    if (count > 0) {
      List<byte[]> dropped = pages.subList(0, count);
      spares.addAll(dropped);
      dropped.clear();
      firstPage += count;
      if (pages.isEmpty()) {
        last = NO_PAGE;
      }
      while (spares.size() > 1 + pages.size() / PAGES_PER_SPARE) {
        meter.release(spares.removeFirst());
      }
    }
  }

  private byte[] newPage(int wantedBytes) {
    int bytes = Math.min(wantedBytes, 1 << PAGE_SHIFT);
    while (!spares.isEmpty()) {
      byte[] page = spares.removeLast();
      if (page.length >= bytes) {
        return page;
      }
      meter.release(page);
    }
    return meter.hold(new byte[bytes]);
  }
}
