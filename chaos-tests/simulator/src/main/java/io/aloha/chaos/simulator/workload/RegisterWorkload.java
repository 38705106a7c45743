package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.workload.WorkloadCommand.Verb;
import io.aloha.chaos.simulator.world.SeededRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sets, deletes, increments, counts and flushes of a few keys. Each transaction first touches
 * {@link #TURN}, whose values never repeat, so the replies leave one serial order to try.
 */
public final class RegisterWorkload implements SimulatedWorkload {
  public static final String TURN = "turn";

  private static final int KEYS = 8;
  private static final long TURNS_APART = 1_000_000;
  private static final WorkloadCommand COUNT = new WorkloadCommand(Verb.DBSIZE, "", "");

  private final SeededRandom random;
  private long freshTurn;
  private @Nullable RecordedCall blind;

  public RegisterWorkload(SeededRandom random) {
    this.random = random;
  }

  /** A blind write shows no turn, so only one is under way at a time. */
  public static boolean isBlind(RecordedCall call) {
    return call.commands().get(0).verb() == Verb.SET;
  }

  @Override
  public List<WorkloadCommand> write() {
    if ((blind == null || !blind.waiting()) && random.chance(0.3)) {
      return List.of(newTurn(), set(), set());
    }
    List<WorkloadCommand> commands = new ArrayList<>(List.of(WorkloadCommand.add(TURN, 1)));
    for (int left = 1 + random.below(4); left > 0; left--) {
      commands.addAll(
          switch (random.below(20)) {
            case 0 -> List.of(new WorkloadCommand(Verb.FLUSHALL, "", ""), newTurn());
            case 1, 2 -> List.of(COUNT);
            case 3, 4, 5 -> List.of(WorkloadCommand.delete(key()));
            case 6, 7, 8, 9 -> List.of(WorkloadCommand.get(key()));
            case 10, 11, 12, 13 -> List.of(set());
            default -> List.of(WorkloadCommand.add(key(), random.between(-9, 9)));
          });
    }
    return commands;
  }

  @Override
  public List<WorkloadCommand> read() {
    return List.of(
        WorkloadCommand.get(TURN),
        WorkloadCommand.get(key()),
        random.chance(0.3) ? COUNT : WorkloadCommand.get(key()));
  }

  @Override
  public List<WorkloadCommand> readEverything() {
    Stream<WorkloadCommand> keys =
        IntStream.range(0, KEYS).mapToObj(i -> WorkloadCommand.get("key" + i));
    return Stream.concat(Stream.of(WorkloadCommand.get(TURN), COUNT), keys).toList();
  }

  @Override
  public void sent(RecordedCall call) {
    blind = isBlind(call) ? call : blind;
  }

  private WorkloadCommand newTurn() {
    freshTurn += TURNS_APART;
    return WorkloadCommand.set(TURN, Long.toString(freshTurn));
  }

  private WorkloadCommand set() {
    return WorkloadCommand.set(key(), Integer.toString(random.below(1_000)));
  }

  private String key() {
    return "key" + random.below(KEYS);
  }
}
