package io.aloha.commands.transaction;

import io.aloha.cluster.wire.Decoder;

/**
 * A transaction's results, in the order of its operations and valid only while it is being
 * answered. A silent operation has none, and one sent to every partition has {@link #partitions} of
 * them. The caller need not read them all.
 */
public interface Results {
  /** A cursor over the next result, valid until the next call. */
  Decoder next();

  int partitions();
}
