package io.aloha.engine.store;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Copies of overwritten records. Positions only rise, and are never 0. */
final class UndoLog {
  /** A page of the largest size holds the largest record. */
  private static final int PAGE_SHIFT = 17;

  private static final int FIRST_PAGE_BYTES = 256;

  private final Meter meter;
  private final List<byte[]> pages = new ArrayList<>();
  private long firstPage = 1;
  private int used;
  private byte @Nullable [] spare;

  UndoLog(Meter meter) {
    this.meter = meter;
  }

  byte[] page(long position) {
    return pages.get((int) ((position >>> PAGE_SHIFT) - firstPage));
  }

  static int offset(long position) {
    return (int) position & ((1 << PAGE_SHIFT) - 1);
  }

  long append(byte[] source, int offset, int length) {
    int room = pages.isEmpty() ? 0 : pages.get(pages.size() - 1).length;
    if (length > room - used) {
      pages.add(newPage(Math.max(length, Math.max(FIRST_PAGE_BYTES, 2 * room))));
      used = 0;
    }
    long position = (firstPage + pages.size() - 1) << PAGE_SHIFT | used;
    System.arraycopy(source, offset, pages.get(pages.size() - 1), used, length);
    used += length;
    return position;
  }

  /** Frees the pages that lie wholly before a position, which may be past the end. */
  void dropBefore(long position) {
    int count = (int) Math.min(pages.size(), (position >>> PAGE_SHIFT) - firstPage);
    if (count > 0) {
      for (int i = 0; i < count; i++) {
        releaseSpare();
        spare = pages.get(i);
      }
      pages.subList(0, count).clear();
      firstPage += count;
    }
  }

  private byte[] newPage(int wantedBytes) {
    int bytes = Math.min(wantedBytes, 1 << PAGE_SHIFT);
    byte[] page = spare;
    if (page != null && page.length >= bytes) {
      spare = null;
      return page;
    }
    releaseSpare();
    return meter.hold(new byte[bytes]);
  }

  private void releaseSpare() {
    if (spare != null) {
      meter.release(spare);
      spare = null;
    }
  }
}
