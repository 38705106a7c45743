package io.aloha.engine.compute;

import io.aloha.engine.store.Prefetcher;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.wire.Decoder;

/** Runs ahead of the operations that are being computed or read, and prefetches their keys. */
final class Lookahead {
  private final Prefetcher prefetcher;
  private final boolean stamped;
  private final Decoder ahead = new Decoder();
  private final Decoder body = new Decoder();

  /** With {@code stamped}, each operation is preceded by its distance in versions. */
  Lookahead(Store store, boolean stamped) {
    prefetcher = store.prefetcher();
    this.stamped = stamped;
  }

  /** Prefetches for the operations that come next, and returns the position after them. */
  int from(Decoder operations) {
    if (!prefetcher.isWorthwhile()) {
      return operations.position() + operations.remaining();
    }
    ahead.wrap(operations.array(), operations.position(), operations.remaining());
    while (ahead.hasRemaining() && !prefetcher.isFull()) {
      if (stamped) {
        ahead.number();
      }
      int address = ahead.u16();
      ahead.sized(body);
      if (!Operations.isJoint(address)
          && !Operations.isEverywhere(address)
          && !SystemFunctors.isSystem(body)) {
        body.u8();
        int length = body.length();
        prefetcher.add(Operations.slotOf(address), body.array(), body.position(), length);
      }
    }
    prefetcher.fetch();
    return ahead.position();
  }
}
