package io.aloha.bench.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class CheckpointCyclesTest {
  private static final long SECOND = 1_000_000_000;

  private final CheckpointCycles cycles = new CheckpointCycles(0);

  @Test
  void eachCheckpointIsComparedWithTheTimeBeforeIt() {
    cycles.sample(4 * SECOND, 400, true);
    cycles.sample(5 * SECOND, 450, true);
    assertThat(cycles.runs()).isEmpty();
    cycles.sample(6 * SECOND, 520, false);
    assertThat(cycles.runs())
        .containsExactly(Map.of("during", 60.0, "between", 100.0, "checkpointSeconds", 2.0));
  }

  @Test
  void serverThatNeverCheckpointsFails() {
    assertThatThrownBy(() -> cycles.sample(121 * SECOND, 400, false))
        .hasMessageContaining("no checkpoint");
  }
}
