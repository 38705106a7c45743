package io.aloha.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.wire.Decoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random histories, compared with a map that is copied at the end of each epoch. */
class StoreModelTest {
  private record Value(String bytes, long version, long expiry) {
    static Value of(KeyEntry entry) {
      return entry == null
          ? null
          : new Value(entry.value().toString(), entry.version(), entry.expiryMillis());
    }
  }

  private final Map<String, Value> model = new HashMap<>();
  private final TreeMap<Long, Map<String, Value>> ends = new TreeMap<>(Map.of(0L, Map.of()));

  /** Where each key was once seen, also before it moved or the store was cleared. */
  private final Map<String, Long> places = new HashMap<>();

  private Random random;
  private Store store;
  private int keys;
  private int slots;
  private long epoch;
  private long time;
  private long horizon;
  private long version;

  private StoreSnapshot snapshot;
  private long snapshotEpoch;
  private Store copy;
  private int copies;

  @ParameterizedTest
  @CsvSource({"1,3,1,5", "2,20,16384,10", "3,300,7,60", "4,300,16384,200", "5,12000,1,900"})
  void readsAndSnapshotsSeeTheEndOfTheirEpoch(long seed, int keys, int slots, int writes) {
    this.keys = keys;
    this.slots = slots;
    random = new Random(seed);
    int lanes = 1 + Math.floorMod(seed, 3);
    store = new Store(seed, lanes);
    for (int round = 0; round < 300; round++) {
      epoch += 1 + random.nextInt(3);
      time += random.nextInt(10);
      store.beginEpoch(epoch, time);
      model.values().removeIf(value -> value.expiry != Store.NO_EXPIRY && value.expiry <= time);
      boolean draining = round % 100 >= 60;
      for (int i = random.nextInt(writes); i > 0; i--) {
        write(draining);
      }
      if (random.nextInt(120) == 0) {
        store.clear();
        model.clear();
        write(false);
      }
      ends.put(epoch, new HashMap<>(model));
      checkRead(horizon + random.nextLong(epoch - horizon + 1));
      advanceSnapshot();
      long limit = snapshot == null ? epoch : snapshotEpoch;
      horizon += random.nextLong(limit - horizon + 1);
      store.collect(horizon);
      ends.headMap(ends.floorKey(horizon)).clear();
    }
    assertThat(copies).isGreaterThan(3);
    model.keySet().forEach(name -> store.delete(key(store, name)));
    store.collect(epoch);
    assertThat(store.size()).isZero();
    assertThat(store.usedBytes()).isLessThan(lanes * 500_000L);
  }

  private void write(boolean draining) {
    String name = name(random.nextInt(keys));
    Value old = model.get(name);
    long expiry = random.nextInt(4) == 0 ? time + 1 + random.nextInt(200) : Store.NO_EXPIRY;
    String bytes = bytes();
    version++;
    int choice = random.nextInt(draining ? 40 : 6);
    if (choice < 3) {
      store.put(key(store, name), version, slice(bytes), expiry);
      model.put(name, new Value(bytes, version, expiry));
    } else if (choice < 5) {
      StringBuilder value = new StringBuilder(old == null ? "" : old.bytes);
      int offset = random.nextBoolean() ? value.length() : random.nextInt(value.length() + 9);
      value.setLength(Math.max(value.length(), offset + bytes.length()));
      value.replace(offset, offset + bytes.length(), bytes);
      store.patch(key(store, name), version, offset, slice(bytes), expiry);
      model.put(name, new Value(value.toString(), version, expiry));
    } else {
      assertThat(store.delete(key(store, name))).isEqualTo(model.remove(name) != null);
    }
    assertThat(Value.of(store.find(key(store, name), Store.LATEST))).isEqualTo(model.get(name));
  }

  private void checkRead(long asOf) {
    Map<String, Value> expected = ends.floorEntry(asOf).getValue();
    for (int i = 0; i < 20; i++) {
      String name = name(random.nextInt(keys));
      assertThat(Value.of(store.find(key(store, name), asOf))).isEqualTo(expected.get(name));
    }
    assertThat(store.digest(asOf)).isEqualTo(store.recomputeDigest(asOf));
    assertThat(store.size(asOf)).isEqualTo(expected.size());
    assertThat(store.nextExpiryMillis(asOf))
        .isEqualTo(
            expected.values().stream()
                .mapToLong(Value::expiry)
                .filter(expiry -> expiry != Store.NO_EXPIRY)
                .min()
                .orElse(Long.MAX_VALUE));
  }

  private void advanceSnapshot() {
    if (snapshot == null) {
      snapshotEpoch = horizon + random.nextLong(epoch - horizon + 1);
      snapshot = store.snapshot(snapshotEpoch);
      copy = new Store(random.nextLong(), 2);
    }
    byte[] chunk = snapshot.next(1 + random.nextInt(keys * 50));
    if (chunk != null) {
      copy.load(new Decoder(chunk));
      return;
    }
    Map<String, Value> loaded = new HashMap<>();
    copy.scan(0, 0, (cursor, entry) -> loaded.put(entry.key().toString(), Value.of(entry)) == null);
    assertThat(loaded).isEqualTo(ends.floorEntry(snapshotEpoch).getValue());
    assertThat(copy.digest(snapshotEpoch)).isEqualTo(store.digest(snapshotEpoch));
    snapshot = null;
    copies++;
  }

  private String name(int number) {
    return number == 0 ? "" : number == 1 ? "k".repeat(Store.MAX_KEY_BYTES) : "key" + number;
  }

  private String bytes() {
    byte[] bytes = new byte[random.nextInt(random.nextInt(25) == 0 ? 9000 : 40)];
    random.nextBytes(bytes);
    return new String(bytes, ISO_8859_1);
  }

  private HashedKey key(Store owner, String name) {
    byte[] bytes = name.getBytes(ISO_8859_1);
    int slot = Math.floorMod(name.hashCode() * 7919, slots);
    if (random.nextInt(4) == 0) {
      Prefetcher prefetcher = owner.newPrefetcher();
      prefetcher.add(slot, bytes, 0, bytes.length);
      prefetcher.fetch();
      places.put(name, prefetcher.placeOf(0));
    }
    return owner.key(slot, bytes, 0, bytes.length).seenAt(places.getOrDefault(name, 0L));
  }

  private static ByteWindow slice(String bytes) {
    return ByteWindow.of(bytes.getBytes(ISO_8859_1));
  }
}
