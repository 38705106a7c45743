package io.aloha.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.MalformedException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class StoreMemoryTest {
  private static final ByteWindow EIGHT_BYTES = ByteWindow.of("12345678");

  private final Store store = new Store(1);
  private long epoch;

  @Test
  void shortKeyAndValueTakeUnder55Bytes() {
    int keys = 610 * 256;
    fill(keys, 256, Store.NO_EXPIRY);
    assertThat(store.usedBytes()).isBetween(48L * keys, 55L * keys);
  }

  @Test
  void scatteredDeletesGiveTheirMemoryBack() {
    fill(100_000, 1, Store.NO_EXPIRY);
    long full = store.usedBytes();
    store.beginEpoch(++epoch, 0);
    for (int i = 0; i < 100_000; i += 2) {
      store.delete(key(i, 1));
    }
    assertThat(store.usedBytes()).isGreaterThan(full);
    store.collect(epoch);
    assertThat(store.usedBytes()).isLessThan(full * 6 / 10);
  }

  @Test
  void expiredKeysGiveTheirMemoryBackUnasked() {
    fill(100_000, 100, 5);
    store.beginEpoch(++epoch, 5);
    store.collect(epoch);
    assertThat(store.size()).isZero();
    assertThat(store.usedBytes()).isLessThan(200_000);
  }

  @Test
  void flushedKeysStayReadableUntilTheHorizonPassesThem() {
    fill(10_000, 100, Store.NO_EXPIRY);
    long digest = store.recomputeDigest(epoch);
    store.beginEpoch(++epoch, 0);
    store.clear();
    store.collect(epoch - 1);
    assertThat(store.recomputeDigest(epoch - 1)).isEqualTo(digest);
    assertThat(store.usedBytes()).isGreaterThan(400_000);
    store.collect(epoch);
    assertThat(store.usedBytes()).isLessThan(2000);
    assertThatThrownBy(() -> store.size(epoch - 1)).hasMessageContaining("below the horizon");
  }

  @Test
  void versionsOfAGrowingValueShareTheirBytes() {
    ByteWindow piece = ByteWindow.of(new byte[500]);
    for (int i = 0; i < 4000; i++) {
      store.beginEpoch(++epoch, 0);
      store.patch(key(0, 1), epoch, i * 500, piece, Store.NO_EXPIRY);
    }
    assertThat(store.find(key(0, 1), 1000).value().length()).isEqualTo(500_000);
    assertThat(store.usedBytes()).isLessThan(8 * 2_000_000);
  }

  @Test
  void digestTellsEveryPartOfAKeyApart() {
    assertThat(
            LongStream.of(
                digestOf(0, "v", 1, 9),
                digestOf(1, "v", 1, 9),
                digestOf(0, "w", 1, 9),
                digestOf(0, "v", 2, 9),
                digestOf(0, "v", 1, 8)))
        .doesNotHaveDuplicates();
  }

  @Test
  void snapshotFormatAndScanOrderStayAsReleased() {
    byte[] chunk =
        HexFormat.of()
            .parseHex(
                "01" + "0500" + "0700000000000000" + "81" + "0900000000000000" + "016b027676");
    store.load(new Decoder(chunk));
    assertThat(store.snapshot(0).next(100)).isEqualTo(chunk);
    KeyEntry entry = store.find(store.key(5, new byte[] {'k'}, 0, 1), 0);
    assertThat(entry.value() + " " + entry.version() + " " + entry.expiryMillis())
        .isEqualTo("vv 7 9");
    assertThat(store.scan(0, 0, (cursor, found) -> false)).isEqualTo(95588);
    chunk[0] = 2;
    assertThatThrownBy(() -> store.load(new Decoder(chunk))).isInstanceOf(MalformedException.class);
  }

  private long digestOf(int key, String value, long version, long expiry) {
    store.beginEpoch(++epoch, 0);
    store.clear();
    store.put(key(key, 1), version, ByteWindow.of(value), expiry);
    return store.recomputeDigest(epoch);
  }

  private void fill(int keys, int slots, long expiry) {
    store.beginEpoch(++epoch, 0);
    for (int i = 0; i < keys; i++) {
      store.put(key(i, slots), i, EIGHT_BYTES, expiry);
    }
    store.collect(epoch);
  }

  private HashedKey key(int number, int slots) {
    return store.key(number % slots, ByteBuffer.allocate(8).putLong(number).array(), 0, 8);
  }
}
