package io.aloha.engine.partition;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.message.Cap;
import io.aloha.store.ByteWindow;
import io.aloha.store.KeyEntry;
import io.aloha.store.Store;

/**
 * The time by which tokens expire. It is the cluster's, less most of every long gap between two
 * epochs: a retry that was sent in time and then waited out a stall must still find its token. The
 * lag is kept with the tokens, so replicas and replays agree.
 */
public final class TokenClock {
  private static final long LONGEST_STEP_MILLIS = 5_000;
  private static final byte[] LAG = {'l'};

  private TokenClock() {}

  public static void beginEpoch(Store hidden, Cap previous, Cap next) {
    KeyEntry stored = hidden.find(hidden.key(0, LAG, 0, LAG.length), Store.LATEST);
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
          ByteWindow.of(new Encoder().number(lag + skipped).finish()),
          Store.NO_EXPIRY);
    }
  }
}
