package io.aloha.engine.compute;

import io.aloha.engine.store.Slice;
import io.aloha.engine.store.Store;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;

/** The keys that one epoch's operations wrote in a store. */
final class Touched implements Store.Listener {
  final Set<KeyName> keys = new HashSet<>();
  boolean flushed;
  private final IntPredicate slots;

  /** Notes only keys in those slots. */
  Touched(IntPredicate slots) {
    this.slots = slots;
  }

  @Override
  public void changing(int slot, Slice key) {
    if (slots.test(slot)) {
      keys.add(KeyName.of(slot, key));
    }
  }

  @Override
  public void clearing() {
    flushed = true;
    keys.clear();
  }
}
