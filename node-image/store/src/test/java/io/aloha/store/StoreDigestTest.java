package io.aloha.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class StoreDigestTest {
  private static final String LONG = "0123456789".repeat(1_000);

  @Test
  void everyPartOfARecordCounts() {
    assertThat(
            List.of(
                digestOf("k", 1, "v", Store.NO_EXPIRY),
                digestOf("v", 1, "k", Store.NO_EXPIRY),
                digestOf("k", 2, "v", Store.NO_EXPIRY),
                digestOf("k", 1, "v", 99),
                digestOf("k", 1, "", Store.NO_EXPIRY),
                digestOf("k", 1, "v\0", Store.NO_EXPIRY),
                digestOf("k", 1, LONG, Store.NO_EXPIRY),
                digestOf(
                    "k",
                    1,
                    LONG.substring(0, 5_000) + "x" + LONG.substring(5_001),
                    Store.NO_EXPIRY),
                digestOf(
                    "k",
                    1,
                    LONG.substring(1_024, 2_048) + LONG.substring(0, 1_024) + LONG.substring(2_048),
                    Store.NO_EXPIRY),
                0L))
        .doesNotHaveDuplicates();
  }

  /** Replicas of two releases compare these numbers, so they may change only with a level. */
  @Test
  void digestsOfLevelTwoNeverChange() {
    assertThat(
            List.of(
                digestOf("account:17", 1_048_577, "100", Store.NO_EXPIRY),
                digestOf("k", 2, LONG, 1_800_000_000_000L)))
        .containsExactly(5665128846663182308L, 6787395099625861621L);
  }

  private static long digestOf(String key, long version, String value, long expiryMillis) {
    Store store = new Store(version);
    store.beginEpoch(1, 0);
    store.put(
        store.key(0, key.getBytes(UTF_8), 0, key.length()),
        version,
        ByteWindow.of(value),
        expiryMillis);
    return store.digest(Store.LATEST);
  }
}
