package io.aloha.chaos.simulator.invariant;

import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.chaos.simulator.world.World;
import io.aloha.chaos.simulator.world.WorldObserver;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * No node halts or trips over one of its own assertions, also in a replay, where that counts as
 * damage.
 */
public record NoNodeThrows(World world) implements WorldObserver {
  private static final int SHOWN_FRAMES = 8;

  @Override
  public void threw(SimulatedProcess process, RuntimeException thrown) {
    String stack =
        Arrays.stream(thrown.getStackTrace())
            .limit(SHOWN_FRAMES)
            .map(frame -> "\n    at " + frame)
            .collect(Collectors.joining());
    world.violated("node threw", process.machine() + ": " + thrown + stack);
  }

  @Override
  public void warned(SimulatedProcess process, String line) {
    if (line.contains("damaged data") && !line.contains("wrong checksum")) {
      world.violated("sound log is unreadable", process.machine() + ": " + line);
    }
  }
}
