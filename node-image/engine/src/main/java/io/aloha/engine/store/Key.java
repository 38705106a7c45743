package io.aloha.engine.store;

/** A key with its slot and hash, as {@link Store#key} prepares it. */
public final class Key {
  private static final int UNHASHED = -1;

  final Slice name = new Slice();
  int slot;

  /** Where its record was last seen. It may be anywhere else by now. */
  long seenAt;

  private final long seed;
  private int hash;

  Key(long seed) {
    this.seed = seed;
  }

  Key wrap(int keySlot, byte[] bytes, int offset, int length) {
    name.wrap(bytes, offset, length);
    slot = keySlot;
    hash = UNHASHED;
    seenAt = Slabs.NONE;
    return this;
  }

  /**
   * Has the store look first where a {@link Prefetcher} saw the key. A place that is outdated, or
   * another key's, only costs that look.
   */
  public Key seenAt(long place) {
    seenAt = place;
    return this;
  }

  int hash() {
    if (hash == UNHASHED) {
      hash = Hashes.ofKey(seed, name.array(), name.offset(), name.length());
    }
    return hash;
  }

  Key wrapRecord(byte[] page, int at) {
    return wrap(Records.slot(page, at), page, at + Records.HEADER, Records.keyLength(page, at));
  }

  long position() {
    return Hashes.position(slot, hash());
  }
}
