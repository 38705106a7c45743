package io.aloha.engine.compute;

import io.aloha.engine.message.Cap;
import io.aloha.engine.store.Store;

/**
 * What one partition keeps.
 *
 * @param hidden tokens, procedures' code and the partition's own records, which no command sees and
 *     FLUSHALL leaves alone
 */
record Stores(
    Store data, Store hidden, Timeline timeline, Tenure tenure, Holds holds, ChangeLog changes) {
  /** Empty at the end of {@code base}. */
  static Stores of(int partition, Cap base, long hashSeed, int lanes, long changesLimitBytes) {
    Store data = new Store(hashSeed, lanes);
    Store hidden = new Store(hashSeed);
    return new Stores(
        data,
        hidden,
        new Timeline(base),
        new Tenure(partition, data, hidden),
        new Holds(hidden),
        new ChangeLog(base.epoch(), changesLimitBytes));
  }
}
