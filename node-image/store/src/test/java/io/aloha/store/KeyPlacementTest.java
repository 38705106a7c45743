package io.aloha.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where keys lie: in the order of a scan, and in memory. */
class KeyPlacementTest {
  private final Store store = new Store(1);

  @Test
  void sharedBitsOfAHashStayAsReleasedWhereverTheKeyLies() {
    Random random = new Random(1);
    for (int length = 0; length <= 25; length++) {
      for (int offset = 0; offset <= 9; offset++) {
        byte[] bytes = new byte[offset + length + 1];
        random.nextBytes(bytes);
        long state = KeyHasher.mix(0, length);
        int at = offset;
        for (; at + 8 <= offset + length; at += 8) {
          state = KeyHasher.mix(state, RecordLayout.getLong(bytes, at));
        }
        long tail = 0;
        for (; at < offset + length; at++) {
          tail = tail << 8 | (bytes[at] & 0xFF);
        }
        assertThat(KeyHasher.ofKey(7, bytes, offset, length) >>> KeyHasher.SEEDED_BITS)
            .isEqualTo((int) (KeyHasher.mix(KeyHasher.mix(state, tail), 0) >>> 50));
      }
    }
  }

  @Test
  void valueThatLooksLikeARecordIsNotTakenForOne() {
    store.beginEpoch(1, 0);
    byte[] forged = new byte[RecordLayout.HEADER + 8];
    RecordLayout.putHeader(
        forged, 0, 0, 1, RecordLayout.shape(RecordLayout.STRING, key(0, "victim!!"), 0, false));
    ByteWindow.of("victim!!").copyTo(forged, RecordLayout.HEADER);
    store.put(key(0, "forger!!"), 1, ByteWindow.of(forged), Store.NO_EXPIRY);
    long insideTheValue = placeOf(0, "forger!!") + (RecordLayout.HEADER + 8) / 8;
    assertThat(store.find(key(0, "victim!!").seenAt(insideTheValue), Store.LATEST)).isNull();
  }

  @Test
  void sameNameInAnotherSlotIsAnotherKey() {
    store.beginEpoch(1, 0);
    store.put(key(0, "name"), 1, ByteWindow.of("value"), Store.NO_EXPIRY);
    long place = placeOf(0, "name");
    assertThat(place).isNotEqualTo(SlabAllocator.NONE);
    assertThat(store.find(key(1, "name").seenAt(place), Store.LATEST)).isNull();
  }

  @Test
  void keysThatDifferInOneByteAreToldApart() {
    store.beginEpoch(1, 0);
    for (int length = 1; length <= 20; length++) {
      char[] letters = new char[length];
      Arrays.fill(letters, 'a');
      store.put(key(0, new String(letters)), 1, ByteWindow.of("value"), Store.NO_EXPIRY);
      long place = placeOf(0, new String(letters));
      for (int at = 0; at < length; at++) {
        String other = new StringBuilder().append(letters).replace(at, at + 1, "b").toString();
        assertThat(store.find(key(0, other).seenAt(place), Store.LATEST)).as(other).isNull();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"64, 1", "2048, 1", "2050, 2", "12288, 8", "1000000, 8"})
  void largestPageIsOneRegionOfTheHeap(long heapMebibytes, long regionMebibytes) {
    assertThat(PageSizes.regionBytes(heapMebibytes << 20)).isEqualTo(regionMebibytes << 20);
  }

  private long placeOf(int slot, String name) {
    Prefetcher prefetcher = store.newPrefetcher();
    prefetcher.add(slot, ByteWindow.of(name).array(), 0, name.length());
    prefetcher.fetch();
    return prefetcher.placeOf(0);
  }

  private HashedKey key(int slot, String name) {
    return store.key(slot, ByteWindow.of(name).array(), 0, name.length());
  }
}
