package io.aloha.engine.partition;

import io.aloha.store.ByteWindow;
import io.aloha.store.Store;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;

/** The keys that one epoch's operations wrote in a store. */
public final class WrittenKeys implements Store.Listener {
  public final Set<CopiedKey> keys = new HashSet<>();
  public boolean flushed;
  private final IntPredicate slots;

  /** Notes only keys in those slots. */
  public WrittenKeys(IntPredicate slots) {
    this.slots = slots;
  }

  @Override
  public void changing(int slot, ByteWindow key) {
    if (slots.test(slot)) {
      keys.add(CopiedKey.of(slot, key));
    }
  }

  @Override
  public void clearing() {
    flushed = true;
    keys.clear();
  }
}
