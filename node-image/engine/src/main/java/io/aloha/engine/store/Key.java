package io.aloha.engine.store;

/** A key with its slot and hash, as {@link Store#key} prepares it. */
public final class Key {
  final Slice name = new Slice();
  int slot;
  int hash;

  private final long seed;

  Key(long seed) {
    this.seed = seed;
  }

  Key wrap(int keySlot, byte[] bytes, int offset, int length) {
    name.wrap(bytes, offset, length);
    slot = keySlot;
    hash = Hashes.ofKey(seed, bytes, offset, length);
    return this;
  }

  Key wrapRecord(byte[] page, int at) {
    return wrap(Records.slot(page, at), page, at + Records.HEADER, Records.keyLength(page, at));
  }

  long position() {
    return Hashes.position(slot, hash);
  }
}
