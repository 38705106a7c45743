package io.aloha.chaos.simulator;

import io.aloha.chaos.simulator.world.InvariantViolation;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How one seed went.
 *
 * @param counts how often each thing happened: faults, outcomes of transactions, memberships
 */
public record SeedReport(long seed, List<InvariantViolation> violations, Map<String, Long> counts) {
  public boolean passed() {
    return violations.isEmpty();
  }

  /** What broke, and the command that replays it. */
  public String failure() {
    return violations.stream()
        .map(InvariantViolation::toString)
        .collect(
            Collectors.joining(
                "\n",
                "Seed " + seed + " failed.\n",
                "\nReplay it with: chaos-tests/simulate --first "
                    + seed
                    + " --seeds 1 --trace events"));
  }
}
