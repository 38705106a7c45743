package io.aloha.engine.compute;

import io.aloha.engine.message.Cap;
import io.aloha.engine.store.Entry;
import io.aloha.engine.store.Slice;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Versions;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;

/**
 * The time by which tokens expire. It is the cluster's, less most of every long gap between two
 * epochs: a retry that was sent in time and then waited out a stall must still find its token. The
 * lag is kept with the tokens, so replicas and replays agree.
 */
final class TokenClock {
  private static final long LONGEST_STEP_MILLIS = 5_000;
  private static final byte[] LAG = {'l'};

  private TokenClock() {}

  static void beginEpoch(Store hidden, Cap previous, Cap next) {
    Entry stored = hidden.find(hidden.key(0, LAG, 0, LAG.length), Store.LATEST);
    long lag = stored == null ? 0 : new Decoder(stored.value().copy()).number();
    long skipped =
        hidden.nextExpiryMillis() == Long.MAX_VALUE
            ? 0
            : Math.max(0, next.timeMillis() - previous.timeMillis() - LONGEST_STEP_MILLIS);
    hidden.beginEpoch(next.epoch(), next.timeMillis() - lag - skipped);
    if (skipped > 0) {
      hidden.put(
          hidden.key(0, LAG, 0, LAG.length),
          Versions.first(next.epoch()),
          Slice.of(new Encoder().number(lag + skipped).finish()),
          Store.NO_EXPIRY);
    }
  }
}
