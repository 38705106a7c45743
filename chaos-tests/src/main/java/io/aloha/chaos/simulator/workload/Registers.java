package io.aloha.chaos.simulator.workload;

import io.aloha.chaos.simulator.workload.Command.Verb;
import io.aloha.chaos.simulator.world.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Sets, deletes, increments, counts and flushes of a few keys. Each transaction first touches
 * {@link #TURN}, whose values never repeat, so the replies leave one serial order to try.
 */
public final class Registers implements Workload {
  public static final String TURN = "turn";

  private static final int KEYS = 8;
  private static final long TURNS_APART = 1_000_000;
  private static final Command COUNT = new Command(Verb.DBSIZE, "", "");

  private final Dice dice;
  private long freshTurn;
  private @Nullable Call blind;

  public Registers(Dice dice) {
    this.dice = dice;
  }

  /** A blind write shows no turn, so only one is under way at a time. */
  public static boolean isBlind(Call call) {
    return call.commands().get(0).verb() == Verb.SET;
  }

  @Override
  public List<Command> write() {
    if ((blind == null || !blind.waiting()) && dice.chance(0.3)) {
      return List.of(newTurn(), set(), set());
    }
    List<Command> commands = new ArrayList<>(List.of(Command.add(TURN, 1)));
    for (int left = 1 + dice.below(4); left > 0; left--) {
      commands.addAll(
          switch (dice.below(20)) {
            case 0 -> List.of(new Command(Verb.FLUSHALL, "", ""), newTurn());
            case 1, 2 -> List.of(COUNT);
            case 3, 4, 5 -> List.of(Command.delete(key()));
            case 6, 7, 8, 9 -> List.of(Command.get(key()));
            case 10, 11, 12, 13 -> List.of(set());
            default -> List.of(Command.add(key(), dice.between(-9, 9)));
          });
    }
    return commands;
  }

  @Override
  public List<Command> read() {
    return List.of(
        Command.get(TURN), Command.get(key()), dice.chance(0.3) ? COUNT : Command.get(key()));
  }

  @Override
  public List<Command> readEverything() {
    Stream<Command> keys = IntStream.range(0, KEYS).mapToObj(i -> Command.get("key" + i));
    return Stream.concat(Stream.of(Command.get(TURN), COUNT), keys).toList();
  }

  @Override
  public void sent(Call call) {
    blind = isBlind(call) ? call : blind;
  }

  private Command newTurn() {
    freshTurn += TURNS_APART;
    return Command.set(TURN, Long.toString(freshTurn));
  }

  private Command set() {
    return Command.set(key(), Integer.toString(dice.below(1_000)));
  }

  private String key() {
    return "key" + dice.below(KEYS);
  }
}
