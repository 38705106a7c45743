package io.aloha.chaos.simulator.scenario;

import static io.aloha.chaos.simulator.scenario.Scenario.LEFT;
import static io.aloha.chaos.simulator.scenario.Scenario.RIGHT;
import static io.aloha.chaos.simulator.workload.WorkloadCommand.append;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.workload.RecordedCall;
import io.aloha.chaos.simulator.workload.WorkloadCommand;
import io.aloha.chaos.simulator.world.SimulatedClusterSpec;
import io.aloha.chaos.simulator.world.SimulatedNetwork.Obstacle;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.cluster.membership.Member;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.EpochMessage;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Seven front ends in a tree: 0 and 1 below the epoch manager, 2 and 3 below 0, 4 and 5 below 1,
 * and 6 below 2.
 */
class TreeBarrierTest {
  private static final int FRONT_ENDS = 7;

  private final Scenario scenario =
      new Scenario(
          new SimulatedClusterSpec(
              2,
              2,
              FRONT_ENDS,
              2,
              new ClusterSettings(
                  Scenario.TIMEOUT_MILLIS,
                  1,
                  300_000,
                  1 << 20,
                  0,
                  EpochPolicy.ADAPTIVE.withFanOut(2))));
  private final List<String> ranked =
      scenario.membership().all(Component.FRONTEND).stream().map(Member::name).toList();

  @Test
  void epochManagerTalksOnlyToItsChildren() {
    for (int rank = 0; rank < FRONT_ENDS; rank++) {
      scenario.commit(ranked.get(rank), append(LEFT, rank + 1), append(RIGHT, rank + 1));
    }

    for (int rank = 0; rank < FRONT_ENDS; rank++) {
      String name = ranked.get(rank);
      assertThat(scenario.deliveries("em", name, EpochMessage.class).isEmpty())
          .isEqualTo(rank >= 2);
      assertThat(scenario.deliveries(name, "em", EpochMessage.class).isEmpty())
          .isEqualTo(rank >= 2);
    }
    assertThat(scenario.deliveries(ranked.get(0), "em", EpochMessage.BranchDrained.class))
        .isNotEmpty()
        .allMatch(report -> report.batches().size() == 4);
    scenario.finish();
  }

  @Test
  void frontEndsStampDisjointVersions() {
    scenario.commit(ranked.get(0), append(LEFT, 1));
    scenario.pass(10);

    List<EpochMessage.Grant> grants =
        scenario.deliveries("", "fe", EpochMessage.Grant.class).stream()
            .sorted(Comparator.comparingLong(EpochMessage.Grant::firstVersion))
            .toList();
    assertThat(grants).hasSizeGreaterThanOrEqualTo(FRONT_ENDS);
    for (int i = 1; i < grants.size(); i++) {
      assertThat(grants.get(i).firstVersion())
          .isGreaterThanOrEqualTo(grants.get(i - 1).firstVersion() + grants.get(i - 1).versions());
    }
  }

  @Test
  void leafSeesTheDeathOfItsParentOnlyAsADelay() {
    scenario.hold(ranked.get(2), ranked.get(0), EpochMessage.BranchDrained.class);
    RecordedCall call = scenario.send(ranked.get(6), append(LEFT, 1), append(RIGHT, 1));
    scenario.awaitDelivery(ranked.get(6), ranked.get(2), EpochMessage.Drained.class);
    scenario.kill(ranked.get(2));

    scenario.awaitCommit(call);
    scenario.finish();
  }

  @Test
  void brokenPathBetweenTwoFrontEndsExpelsOne() {
    List<String> pair = List.of(ranked.get(1), ranked.get(4));
    scenario
        .cluster
        .network()
        .cut((from, to) -> pair.contains(from.name()) && pair.contains(to.name()));

    scenario.commit(ranked.get(0), append(LEFT, 1));

    assertThat(scenario.memberships().get(0).cause()).contains("has no working path to");
    scenario.finish();
  }

  @Test
  void horizonWaitsForALeafsRead() {
    scenario.commit(ranked.get(0), append(LEFT, 1));
    scenario.pass(10);
    Obstacle hold = scenario.hold(ranked.get(6), "be", DataMessage.Read.class);
    RecordedCall read = scenario.send(ranked.get(6), WorkloadCommand.get(LEFT));
    for (int element = 2; element < 8; element++) {
      scenario.commit(ranked.get(0), append(LEFT, element));
    }
    hold.lift();

    assertThat(scenario.awaitCommit(read).get(0)).contains("1").doesNotContain("2");
    scenario.finish();
  }
}
