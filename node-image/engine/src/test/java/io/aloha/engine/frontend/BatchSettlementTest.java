package io.aloha.engine.frontend;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.engine.message.RecoveryMessage;
import io.aloha.engine.message.RecoveryMessage.Held;
import io.aloha.engine.message.RecoveryMessage.Limit;
import java.util.List;
import org.junit.jupiter.api.Test;

class BatchSettlementTest {
  private static final long NO_CAP = Long.MAX_VALUE;
  private static final Membership TWO_PARTITIONS =
      new Membership(
          2,
          1,
          1,
          "",
          ClusterSettings.DEFAULTS,
          SlotMap.even(2),
          List.of(
              new Member("a", Component.BACKEND, 0, Role.PRIMARY, "a:1", 1, 1),
              new Member("b", Component.BACKEND, 1, Role.PRIMARY, "b:1", 2, 2)));

  private static Held both(long epoch, long batch) {
    return new Held(epoch, batch, List.of(0, 1));
  }

  private static List<Long> settle(List<Limit> limits, List<Held> first, List<Held> second) {
    BatchSettlement settlement =
        new BatchSettlement(TWO_PARTITIONS, new RecoveryMessage.Settle(9, 0, limits));
    assertThat(settlement.add(new RecoveryMessage.Holdings(9, first))).isEmpty();
    return settlement.add(new RecoveryMessage.Holdings(9, second)).orElseThrow().lastBatches();
  }

  @Test
  void wholeBatchBehindABrokenOneIsCut() {
    assertThat(
            settle(
                List.of(new Limit(5, NO_CAP)),
                List.of(both(5, 1), both(5, 2), both(5, 3)),
                List.of(both(5, 1), both(5, 3))))
        .containsExactly(1L);
  }

  @Test
  void batchThatACapCutStaysCut() {
    List<Held> all = List.of(both(5, 1), both(5, 2));
    assertThat(settle(List.of(new Limit(5, 1)), all, all)).containsExactly(1L);
  }

  @Test
  void oldPartDoesNotCompleteTheBatchThatReusedItsNumber() {
    assertThat(
            settle(
                List.of(new Limit(5, 0), new Limit(7, NO_CAP)),
                List.of(both(5, 1)),
                List.of(both(7, 1))))
        .containsExactly(0L, 0L);
  }
}
