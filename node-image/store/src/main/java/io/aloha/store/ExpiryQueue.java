package io.aloha.store;

/** A binary heap of the records that expire, soonest first. Each record holds its own rank. */
final class ExpiryQueue {
  private final SlabAllocator slabs;
  private final LongList times;
  private final LongList addresses;

  ExpiryQueue(HeapMeter meter, SlabAllocator slabs) {
    this.slabs = slabs;
    times = new LongList(meter);
    addresses = new LongList(meter);
  }

  /** {@link Long#MAX_VALUE} if there is none. */
  long soonestMillis() {
    return times.size() == 0 ? Long.MAX_VALUE : times.get(0);
  }

  int size() {
    return times.size();
  }

  long soonestAddress() {
    return addresses.get(0);
  }

  void add(long expiryMillis, long address) {
    times.add(expiryMillis);
    addresses.add(address);
    update(times.size() - 1, expiryMillis, address);
  }

  void remove(int rank) {
    long expiryMillis = times.removeLast();
    long address = addresses.removeLast();
    if (rank < times.size()) {
      update(rank, expiryMillis, address);
    }
  }

  void moved(int rank, long address) {
    addresses.set(rank, address);
  }

  /** Puts a record in place of the one at this rank, and restores the order. */
  void update(int rank, long expiryMillis, long address) {
    int hole = rank;
    while (hole > 0 && times.get((hole - 1) / 2) > expiryMillis) {
      hole = fill(hole, (hole - 1) / 2);
    }
    for (int child = 2 * hole + 1; child < times.size(); child = 2 * hole + 1) {
      boolean right = child + 1 < times.size() && times.get(child + 1) < times.get(child);
      int sooner = right ? child + 1 : child;
      if (times.get(sooner) >= expiryMillis) {
        break;
      }
      hole = fill(hole, sooner);
    }
    set(hole, expiryMillis, address);
  }

  private int fill(int hole, int from) {
    set(hole, times.get(from), addresses.get(from));
    return from;
  }

  private void set(int rank, long expiryMillis, long address) {
    times.set(rank, expiryMillis);
    addresses.set(rank, address);
    RecordLayout.putRank(slabs.page(address), SlabAllocator.offset(address), rank);
  }
}
