package io.aloha.chaos.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.chaos.history.Anomaly.Kind;
import io.aloha.chaos.history.ObservedTransaction.Outcome;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HistoryCheckerTest {
  private final List<ObservedTransaction> history = new ArrayList<>();

  @Test
  void serialHistoryHasNoAnomalyAndNoStaleness() {
    committed(0, 1, append("x", 1), append("y", 1));
    committed(2, 3, read("x", 1), append("x", 2), read("x", 1, 2));
    committed(4, 5, read("x", 1, 2), read("y", 1), append("y", 2));
    assertThat(judge().strictlySerializable()).isTrue();
    assertThat(judge().stalenessNanos()).hasValue(0);
  }

  @Test
  void elementThatNobodyAppendedIsGarbage() {
    committed(0, 1, read("x", 7));
    assertOnly(Kind.GARBAGE);
  }

  @Test
  void appendThatRanTwiceIsADuplicate() {
    committed(0, 1, append("x", 1));
    committed(2, 3, read("x", 1, 1));
    assertOnly(Kind.DUPLICATE);
  }

  @Test
  void transactionThatDidNotRunMustNeverShow() {
    add(0, 0, 1, Outcome.DID_NOT_RUN, append("x", 1));
    committed(2, 3, read("x", 1));
    assertOnly(Kind.ABORTED_READ);
  }

  @Test
  void readThatEndsInsideATransactionIsIntermediate() {
    committed(0, 9, append("x", 1), append("x", 2));
    committed(0, 9, read("x", 1));
    assertOnly(Kind.INTERMEDIATE_READ);
  }

  @Test
  void appendsOfOneTransactionKeepTheirOrder() {
    committed(0, 9, append("x", 1), append("x", 2));
    committed(0, 9, read("x", 2, 1));
    assertOnly(Kind.INTERMEDIATE_READ);
  }

  @Test
  void transactionMustSeeItsOwnAppend() {
    committed(0, 1, append("x", 1), read("x"));
    assertOnly(Kind.OWN_WRITES);
  }

  @Test
  void transactionMustNotSeeItsOwnFuture() {
    committed(0, 1, read("x", 1), append("x", 1));
    assertOnly(Kind.OWN_WRITES);
  }

  @Test
  void readsWithinATransactionRepeat() {
    committed(0, 9, append("x", 1));
    committed(0, 9, read("x"), read("x", 1));
    assertOnly(Kind.OWN_WRITES);
  }

  @Test
  void replicasThatDisagreeGiveIncompatibleOrders() {
    committed(0, 9, append("x", 1));
    committed(0, 9, append("x", 2));
    committed(0, 9, read("x", 1, 2));
    committed(0, 9, read("x", 2, 1));
    assertOnly(Kind.INCOMPATIBLE_ORDER);
    assertThat(judge().stalenessNanos()).isEmpty();
  }

  @Test
  void acknowledgedAppendThatNoLaterReadHoldsIsLost() {
    committed(0, 1, append("x", 1));
    committed(2, 3, append("x", 2));
    committed(4, 5, read("x", 2));
    assertThat(judge().anomalies()).extracting(Anomaly::kind).contains(Kind.LOST_APPEND);
  }

  @Test
  void oppositeWriteOrdersAreACycle() {
    committed(0, 9, append("x", 1), append("y", 1));
    committed(0, 9, append("x", 2), append("y", 2));
    committed(0, 9, read("x", 1, 2), read("y", 2, 1));
    assertCycle("ww: T1 appended to x after T0 did", "ww: T0 appended to y after T1 did");
  }

  @Test
  void transactionsThatReadEachOtherAreACycle() {
    committed(0, 9, append("x", 1), read("y", 1));
    committed(0, 9, append("y", 1), read("x", 1));
    assertCycle("wr: T1 read what T0 appended to x", "wr: T0 read what T1 appended to y");
  }

  @Test
  void writeSkewIsACycleEvenIfNobodyReadsTheAppends() {
    committed(0, 9, read("x"), append("y", 1));
    committed(0, 9, read("y"), append("x", 1));
    assertCycle("rw: T0 read x without what T1", "rw: T1 read y without what T0");
  }

  @Test
  void lostUpdateIsACycle() {
    committed(0, 9, read("x"), append("x", 1));
    committed(0, 9, read("x"), append("x", 2));
    assertCycle("rw: T0", "rw: T1");
  }

  @Test
  void staleReadIsACycleAndItsAgeIsTheStaleness() {
    committed(0, 10, append("x", 1));
    committed(11, 12, read("x", 1));
    committed(45, 50, read("x"));
    assertCycle("real time: T0 was answered before T2 was sent", "rw: T2");
    assertThat(judge().stalenessNanos()).hasValue(35);
  }

  @Test
  void pipelineMustKeepItsOrderThoughItsTransactionsOverlap() {
    add(7, 0, 9, Outcome.COMMITTED, append("x", 1));
    add(7, 1, 9, Outcome.COMMITTED, read("x"));
    assertCycle("pipeline: their connection sent T0 before T1");
  }

  @Test
  void unknownOutcomeMayTakeEffectLateOrNever() {
    add(8, 0, 1, Outcome.UNKNOWN, append("x", 1), read("y", 99));
    add(9, 0, 1, Outcome.UNKNOWN, append("x", 2));
    committed(2, 3, read("x"));
    committed(4, 5, read("x", 1));
    assertThat(judge().strictlySerializable()).isTrue();
  }

  @Test
  void unknownOutcomeIsStillAtomic() {
    add(9, 0, 1, Outcome.UNKNOWN, append("x", 1), append("y", 1));
    committed(2, 3, read("x", 1), read("y"));
    assertCycle("wr: T1 read what T0", "rw: T1 read y");
  }

  @Test
  void unknownOutcomeCannotTakeEffectBeforeItWasSent() {
    committed(0, 1, read("x", 1));
    add(9, 5, 6, Outcome.UNKNOWN, append("x", 1));
    assertCycle("real time: T0 was answered before T1 was sent");
  }

  @Test
  void smallestOfSeveralCyclesIsReported() {
    committed(0, 9, read("a"), append("b", 1));
    committed(0, 9, read("b"), append("c", 1));
    committed(0, 9, read("c"), append("a", 1));
    committed(0, 9, read("x"), append("y", 1));
    committed(0, 9, read("y"), append("x", 1));
    assertThat(judge().anomalies().get(0).evidence()).contains("T3", "T4").doesNotContain("T0");
  }

  @Test
  void longHistoryNeedsNoDeepStack() {
    for (int i = 0; i < 100_000; i++) {
      committed(2L * i, 2L * i + 1, append("k" + i, 1), read("k" + (i + 1)));
    }
    committed(300_000, 300_001, read("k99990"));
    assertThat(judge().anomalies())
        .extracting(Anomaly::kind)
        .containsExactly(Kind.LOST_APPEND, Kind.CYCLE);
  }

  @Test
  void workloadThatRepeatsAnElementIsRefused() {
    committed(0, 1, append("x", 1));
    committed(2, 3, append("x", 1));
    assertThatThrownBy(this::judge).hasMessageContaining("appended 1 to x twice");
  }

  private void assertOnly(Kind kind) {
    assertThat(judge().anomalies()).extracting(Anomaly::kind).containsExactly(kind);
    assertThat(judge().strictlySerializable()).isFalse();
  }

  private void assertCycle(String... reasons) {
    assertOnly(Kind.CYCLE);
    assertThat(judge().anomalies().get(0).evidence()).contains(reasons);
  }

  private CheckResult judge() {
    return HistoryChecker.check(history);
  }

  private void committed(long sent, long answered, ListOperation... steps) {
    add(1_000L + history.size(), sent, answered, Outcome.COMMITTED, steps);
  }

  private void add(
      long connection, long sent, long answered, Outcome outcome, ListOperation... steps) {
    history.add(
        new ObservedTransaction(
            history.size(), connection, sent, answered, outcome, List.of(steps)));
  }

  private static ListOperation append(String key, long element) {
    return new ListOperation.Append(key, element);
  }

  private static ListOperation read(String key, long... elements) {
    return new ListOperation.Read(key, elements);
  }
}
