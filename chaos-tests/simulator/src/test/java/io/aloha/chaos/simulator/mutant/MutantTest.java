package io.aloha.chaos.simulator.mutant;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.SimulateCommand;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class MutantTest {
  /**
   * The engine's own assertions do not count: the checker must see the harm in what clients got.
   */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NO_FENCING")
  void historyCheckerCatchesTheMutantWithinTheSeedsOfTheBuild(Mutant mutant) throws Exception {
    assertThat(isCaught(mutant, kind -> kind.startsWith("history"))).isTrue();
  }

  /**
   * Frames of another version upset a link's numbering, which ends a node or a request before it
   * spoils data.
   */
  @Test
  void someInvariantCatchesTheLackOfFencingWithinTheSeedsOfTheBuild() throws Exception {
    assertThat(isCaught(Mutant.NO_FENCING, kind -> true)).isTrue();
  }

  private static boolean isCaught(Mutant mutant, Predicate<String> byKind) throws Exception {
    return LongStream.rangeClosed(1, SimulateCommand.DEFAULT_SEEDS)
        .mapToObj(MutatedSimulator.of(mutant))
        .anyMatch(kinds -> kinds.stream().anyMatch(byKind));
  }
}
