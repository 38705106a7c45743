package io.aloha.commands.functor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.transaction.Operations;
import io.aloha.store.ByteWindow;
import io.aloha.store.Store;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class FunctorProcessorTest {
  private static final ByteWindow KEY = ByteWindow.of("k");
  private static final ByteWindow VALUE = ByteWindow.of("5");
  private static final Expiry SOON = new Expiry(Expiry.Kind.AFTER, 50);

  private final Store store = new Store(1);
  private final FunctorProcessor processor = new FunctorProcessor(store);
  private final Encoder results = new Encoder();

  @Test
  void slotsAreRedisClusters() {
    assertThat(KeySlots.of(ByteWindow.of("123456789"))).isEqualTo(0x31C3);
    assertThat(KeySlots.of(ByteWindow.of("a{foo}{b}"))).isEqualTo(12182);
    assertThat(KeySlots.of(ByteWindow.of("{{foo}}"))).isEqualTo(KeySlots.of(ByteWindow.of("{foo")));
    assertThat(KeySlots.of(ByteWindow.of("{}{foo}"))).isNotIn(0, 12182);
  }

  @Test
  void readThatMeetsAKeyExpiredOnlyByTheFrontEndsClockAsksForAStamp() {
    store.beginEpoch(1, 1000);
    compute(to -> FunctorEncoder.set(to, KEY, VALUE, WriteConditions.NONE, false, SOON));
    assertThat(
            ResultKind.integer(read(1, 1000, 1049, to -> FunctorEncoder.getExpiry(to, KEY, true))))
        .isOne();
    assertThat(ResultKind.integer(read(1, 1000, 1049, FunctorEncoder::count))).isOne();
    assertThat(read(1, 1000, 1050, to -> FunctorEncoder.get(to, KEY)).remaining()).isZero();
    assertThat(read(1, 1000, 1050, FunctorEncoder::count).remaining()).isZero();
    assertThat(ResultKind.bytes(read(1, 1000, 1050, to -> FunctorEncoder.get(to, VALUE)))).isNull();
  }

  @Test
  void keyThatExpiredByTheEpochsTimeIsGoneWhateverTheFrontEndsClockSays() {
    store.beginEpoch(1, 1000);
    compute(to -> FunctorEncoder.set(to, KEY, VALUE, WriteConditions.NONE, false, SOON));
    assertThat(ResultKind.bytes(read(2, 1050, 0, to -> FunctorEncoder.get(to, KEY)))).isNull();
    store.beginEpoch(3, 1050);
    assertThat(ResultKind.integer(compute(to -> FunctorEncoder.add(to, KEY, 0)))).isZero();
    assertThat(ResultKind.integer(compute(to -> FunctorEncoder.getExpiry(to, KEY, true))))
        .isEqualTo(-1);
    assertThat(ResultKind.bytes(read(1, 1000, 0, to -> FunctorEncoder.get(to, KEY))))
        .asString()
        .isEqualTo("5");
  }

  @Test
  void readCannotWrite() {
    assertThatThrownBy(() -> read(0, 0, 0, to -> FunctorEncoder.delete(to, KEY)))
        .hasMessageContaining("which writes");
  }

  @Test
  void resultsAreBoundedWithoutChangingWhatIsWritten() {
    store.beginEpoch(1, 0);
    compute(to -> FunctorEncoder.setRange(to, KEY, (16 << 20) - 2, VALUE));
    for (int i = 0; i < 7; i++) {
      assertThat(ResultKind.kindOf(compute(to -> FunctorEncoder.get(to, KEY))))
          .isEqualTo(ResultKind.BYTES);
    }
    assertThat(ResultKind.kindOf(compute(to -> FunctorEncoder.getAndDelete(to, KEY))))
        .isEqualTo(ResultKind.TOO_LARGE);
    assertThat(store.size()).isZero();
  }

  @Test
  void anEpochAddsOnlySoMuchPadding() {
    store.beginEpoch(1, 0);
    compute(to -> FunctorEncoder.setRange(to, ByteWindow.of("a"), 30 << 20, VALUE));
    compute(to -> FunctorEncoder.setRange(to, ByteWindow.of("b"), 30 << 20, VALUE));
    assertThat(ResultKind.error(compute(to -> FunctorEncoder.setRange(to, KEY, 5 << 20, VALUE))))
        .startsWith("OOM");
    assertThat(store.size()).isEqualTo(2);
    store.beginEpoch(2, 0);
    assertThat(ResultKind.integer(compute(to -> FunctorEncoder.setRange(to, KEY, 5 << 20, VALUE))))
        .isEqualTo((5 << 20) + 1);
  }

  @Test
  void bodiesStayAsReleased() {
    assertBody("01016b35", to -> FunctorEncoder.set(to, KEY, VALUE));
    assertBody("02016b", to -> FunctorEncoder.delete(to, KEY));
    assertBody("03016bfeffffffffffffff", to -> FunctorEncoder.add(to, KEY, -2));
    assertBody("04016b35", to -> FunctorEncoder.append(to, KEY, VALUE));
    assertBody("08", FunctorEncoder::flush);
    assertBody(
        "09016b010102320000000000000035",
        to -> FunctorEncoder.set(to, KEY, VALUE, WriteConditions.ABSENT, true, SOON));
    assertBody("0a016b", to -> FunctorEncoder.getAndDelete(to, KEY));
    assertBody(
        "0b016b010000000000000000", to -> FunctorEncoder.getAndExpire(to, KEY, Expiry.UNCHANGED));
    assertBody(
        "0c016b06030700000000000000",
        to ->
            FunctorEncoder.expire(
                to,
                KEY,
                WriteConditions.PRESENT | WriteConditions.LATER,
                new Expiry(Expiry.Kind.AT, 7)));
    assertBody("10016b030000000000000035", to -> FunctorEncoder.setRange(to, KEY, 3, VALUE));
    assertBody("11016b35", to -> FunctorEncoder.addFloat(to, KEY, VALUE));
    assertBody("12016b0100000000000000", to -> FunctorEncoder.max(to, KEY, 1));
    assertBody("13016b0100000000000000", to -> FunctorEncoder.min(to, KEY, 1));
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
