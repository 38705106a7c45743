package io.aloha.store;

/** A key with its slot and hash, as {@link Store#key} prepares it. */
public final class HashedKey {
  private static final int UNHASHED = -1;

  final ByteWindow name = new ByteWindow();
  int slot;

  /** Where its record was last seen. It may be anywhere else by now. */
  long seenAt;

  private final long seed;
  private int hash;

  HashedKey(long seed) {
    this.seed = seed;
  }

  HashedKey wrap(int keySlot, byte[] bytes, int offset, int length) {
    name.wrap(bytes, offset, length);
    slot = keySlot;
    hash = UNHASHED;
    seenAt = SlabAllocator.NONE;
    return this;
  }

  /**
   * Has the store look first where a {@link Prefetcher} saw the key. A place that is outdated, or
   * another key's, only costs that look.
   */
  public HashedKey seenAt(long place) {
    seenAt = place;
    return this;
  }

  int hash() {
    if (hash == UNHASHED) {
      hash = KeyHasher.ofKey(seed, name.array(), name.offset(), name.length());
    }
    return hash;
  }

  HashedKey wrapRecord(byte[] page, int at) {
    return wrap(
        RecordLayout.slot(page, at),
        page,
        at + RecordLayout.HEADER,
        RecordLayout.keyLength(page, at));
  }

  long position() {
    return KeyHasher.position(slot, hash());
  }
}
