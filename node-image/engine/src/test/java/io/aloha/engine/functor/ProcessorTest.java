package io.aloha.engine.functor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.engine.store.Slice;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ProcessorTest {
  private static final Slice KEY = Slice.of("k");
  private static final Slice VALUE = Slice.of("5");
  private static final Expiry SOON = new Expiry(Expiry.Kind.AFTER, 50);

  private final Store store = new Store(1);
  private final Processor processor = new Processor(store);
  private final Encoder results = new Encoder();

  @Test
  void slotsAreRedisClusters() {
    assertThat(Slots.of(Slice.of("123456789"))).isEqualTo(0x31C3);
    assertThat(Slots.of(Slice.of("a{foo}{b}"))).isEqualTo(12182);
    assertThat(Slots.of(Slice.of("{{foo}}"))).isEqualTo(Slots.of(Slice.of("{foo")));
    assertThat(Slots.of(Slice.of("{}{foo}"))).isNotIn(0, 12182);
  }

  @Test
  void readThatMeetsAKeyExpiredOnlyByTheFrontEndsClockAsksForAStamp() {
    store.beginEpoch(1, 1000);
    compute(to -> Functors.set(to, KEY, VALUE, Conditions.NONE, false, SOON));
    assertThat(Result.integer(read(1, 1000, 1049, to -> Functors.getExpiry(to, KEY, true))))
        .isOne();
    assertThat(Result.integer(read(1, 1000, 1049, Functors::count))).isOne();
    assertThat(read(1, 1000, 1050, to -> Functors.get(to, KEY)).remaining()).isZero();
    assertThat(read(1, 1000, 1050, Functors::count).remaining()).isZero();
    assertThat(Result.bytes(read(1, 1000, 1050, to -> Functors.get(to, VALUE)))).isNull();
  }

  @Test
  void keyThatExpiredByTheEpochsTimeIsGoneWhateverTheFrontEndsClockSays() {
    store.beginEpoch(1, 1000);
    compute(to -> Functors.set(to, KEY, VALUE, Conditions.NONE, false, SOON));
    assertThat(Result.bytes(read(2, 1050, 0, to -> Functors.get(to, KEY)))).isNull();
    store.beginEpoch(3, 1050);
    assertThat(Result.integer(compute(to -> Functors.add(to, KEY, 0)))).isZero();
    assertThat(Result.integer(compute(to -> Functors.getExpiry(to, KEY, true)))).isEqualTo(-1);
    assertThat(Result.bytes(read(1, 1000, 0, to -> Functors.get(to, KEY))))
        .asString()
        .isEqualTo("5");
  }

  @Test
  void readCannotWrite() {
    assertThatThrownBy(() -> read(0, 0, 0, to -> Functors.delete(to, KEY)))
        .hasMessageContaining("which writes");
  }

  @Test
  void resultsAreBoundedWithoutChangingWhatIsWritten() {
    store.beginEpoch(1, 0);
    compute(to -> Functors.setRange(to, KEY, (16 << 20) - 2, VALUE));
    for (int i = 0; i < 7; i++) {
      assertThat(Result.kindOf(compute(to -> Functors.get(to, KEY)))).isEqualTo(Result.BYTES);
    }
    assertThat(Result.kindOf(compute(to -> Functors.getAndDelete(to, KEY))))
        .isEqualTo(Result.TOO_LARGE);
    assertThat(store.size()).isZero();
  }

  @Test
  void anEpochAddsOnlySoMuchPadding() {
    store.beginEpoch(1, 0);
    compute(to -> Functors.setRange(to, Slice.of("a"), 30 << 20, VALUE));
    compute(to -> Functors.setRange(to, Slice.of("b"), 30 << 20, VALUE));
    assertThat(Result.error(compute(to -> Functors.setRange(to, KEY, 5 << 20, VALUE))))
        .startsWith("OOM");
    assertThat(store.size()).isEqualTo(2);
    store.beginEpoch(2, 0);
    assertThat(Result.integer(compute(to -> Functors.setRange(to, KEY, 5 << 20, VALUE))))
        .isEqualTo((5 << 20) + 1);
  }

  @Test
  void bodiesStayAsReleased() {
    assertBody("01016b35", to -> Functors.set(to, KEY, VALUE));
    assertBody("02016b", to -> Functors.delete(to, KEY));
    assertBody("03016bfeffffffffffffff", to -> Functors.add(to, KEY, -2));
    assertBody("04016b35", to -> Functors.append(to, KEY, VALUE));
    assertBody("08", Functors::flush);
    assertBody(
        "09016b010102320000000000000035",
        to -> Functors.set(to, KEY, VALUE, Conditions.ABSENT, true, SOON));
    assertBody("0a016b", to -> Functors.getAndDelete(to, KEY));
    assertBody("0b016b010000000000000000", to -> Functors.getAndExpire(to, KEY, Expiry.UNCHANGED));
    assertBody(
        "0c016b06030700000000000000",
        to ->
            Functors.expire(
                to, KEY, Conditions.PRESENT | Conditions.LATER, new Expiry(Expiry.Kind.AT, 7)));
    assertBody("10016b030000000000000035", to -> Functors.setRange(to, KEY, 3, VALUE));
    assertBody("11016b35", to -> Functors.addFloat(to, KEY, VALUE));
    assertBody("12016b0100000000000000", to -> Functors.max(to, KEY, 1));
    assertBody("13016b0100000000000000", to -> Functors.min(to, KEY, 1));
  }

  private static void assertBody(String hex, Consumer<Operations> operation) {
    Decoder framed = frame(operation);
    framed.u16();
    assertThat(HexFormat.of().formatHex(framed.sized())).isEqualTo(hex);
  }

  private Decoder compute(Consumer<Operations> operation) {
    Decoder framed = frame(operation);
    int start = results.size();
    processor.compute(1, framed.u16(), framed.sized(new Decoder()), results);
    return resultFrom(start);
  }

  private Decoder read(
      long epoch, long timeMillis, long nowMillis, Consumer<Operations> operation) {
    Decoder framed = frame(operation);
    int start = results.size();
    processor.read(
        epoch, timeMillis, nowMillis, framed.u16(), framed.sized(new Decoder()), results);
    return resultFrom(start);
  }

  private Decoder resultFrom(int start) {
    return new Decoder().wrap(results.array(), start, results.size() - start).sized(new Decoder());
  }

  private static Decoder frame(Consumer<Operations> operation) {
    Operations operations = new Operations();
    operation.accept(operations);
    return new Decoder(operations.take(null).operations());
  }
}
