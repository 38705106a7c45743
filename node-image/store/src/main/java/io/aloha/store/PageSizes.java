package io.aloha.store;

/**
 * How large the pages of records are. They grow with the store, so that their headers stay in the
 * cache. The largest fill a region of a G1 heap of up to 16 GiB, and G1 never copies such an array.
 */
final class PageSizes {
  private static final int DOUBLING_UP_TO_BYTES = 32 << 10;

  /** The newest page, which may be almost empty, is at most this share of those before it. */
  private static final int SHARE = 32;

  private static final int ARRAY_HEADER_BYTES = 32;
  private static final int G1_REGIONS = 2048;
  private static final int LEAST_REGION_BYTES = 1 << 20;

  /** An address has no room for a larger offset. */
  private static final int MOST_BYTES = 8 << 20;

  private static final long REGION_BYTES = regionBytes(Runtime.getRuntime().maxMemory());

  private PageSizes() {}

  /** A page of several regions would need neighbouring free ones, which a full heap may lack. */
  static long regionBytes(long heapBytes) {
    long least = Math.max(LEAST_REGION_BYTES, heapBytes / G1_REGIONS);
    return Math.min(MOST_BYTES, Long.highestOneBit(2 * least - 1));
  }

  /** The most that the next page may take, after pages of so many bytes. */
  static int after(long heldBytes) {
    long wanted = Math.max(Math.min(heldBytes, DOUBLING_UP_TO_BYTES), heldBytes / SHARE);
    return (int) Math.min(Long.highestOneBit(wanted), REGION_BYTES) - ARRAY_HEADER_BYTES;
  }
}
