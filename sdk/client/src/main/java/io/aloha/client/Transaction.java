package io.aloha.client;

import io.aloha.procedure.Bytes;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One run of an interactive transaction's body, for that thread and that run only. Reads block, and
 * see the run's own writes. Writes stay in the client until the body returns.
 */
public sealed interface Transaction permits BufferedTransaction {
  /** The values of those keys that exist. */
  Map<Bytes, Bytes> getAll(Collection<Bytes> keys);

  default @Nullable Bytes get(Bytes key) {
    return getAll(List.of(key)).get(key);
  }

  /** Sets a value, which does not expire. */
  void put(Bytes key, Bytes value);

  void delete(Bytes key);
}
