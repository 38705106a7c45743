package io.aloha.chaos.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.world.Latencies;
import org.junit.jupiter.api.Test;

/** The times are simulated, so they do not depend on the machine. */
class EpochCostTest {
  private static final Latencies BUSY_NODES = new Latencies(20, 500, 2_000, 0, 0, 20);

  @Test
  void treeSparesTheEpochManagerAndShortensTheSwitch() {
    EpochCost flat = EpochCost.measure(30, 0, BUSY_NODES);
    EpochCost tree = EpochCost.measure(30, 5, BUSY_NODES);

    assertThat(flat.managerMessages())
        .as("a grant, a report and a commit each")
        .isGreaterThan(3 * 30);
    assertThat(tree.managerMessages()).isBetween(3.0 * 5, 30.0);
    assertThat(tree.switchMicros()).isLessThan(flat.switchMicros());
  }
}
