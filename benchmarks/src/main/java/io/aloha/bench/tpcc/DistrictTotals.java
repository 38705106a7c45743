package io.aloha.bench.tpcc;

/** What the clients have had done in each district: its orders, and its payments' sum. */
record DistrictTotals(long[] orders, long[] paid) {
  DistrictTotals(int districts) {
    this(new long[districts], new long[districts]);
  }
}
