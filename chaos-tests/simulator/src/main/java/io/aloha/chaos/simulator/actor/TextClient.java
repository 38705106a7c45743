package io.aloha.chaos.simulator.actor;

import io.aloha.chaos.simulator.world.SimulatedProcess;
import io.aloha.chaos.simulator.world.World;
import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.transaction.Database;
import io.aloha.engine.session.ClientSession;
import io.aloha.engine.session.ClientSessions;
import io.aloha.engine.session.MemoryBudget;
import io.aloha.engine.session.command.SessionCommands;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** One client's connection. Commands are words with spaces between, and pipelined with "; ". */
public final class TextClient {
  private final World world;
  private final SimulatedProcess process;
  private final ClientSession session;
  private final Deque<String> unsent = new ArrayDeque<>();
  private final List<ReplyText> replies = new ArrayList<>();
  private Runnable answered = () -> {};

  public TextClient(World world, SimulatedProcess process, ClientSessions sessions) {
    this.world = world;
    this.process = process;
    session = sessions.open("a simulated client");
  }

  /** What the connections of that run of a front end share. */
  public static ClientSessions sessionsOf(SimulatedProcess frontEnd) {
    return new ClientSessions(
        SessionCommands.TABLE,
        (Database) frontEnd.node(),
        null,
        () -> "{}",
        new MemoryBudget(1L << 30),
        1);
  }

  /** Lets no time pass, and calls back once everything sent is answered. */
  public void send(String commands, Runnable done) {
    unsent.addAll(List.of(commands.split("; ", -1)));
    answered = done;
    resume();
  }

  public boolean isAnswered() {
    return unsent.isEmpty() && replies.stream().allMatch(ReplyText::isComplete);
  }

  boolean isOpen() {
    return process.alive();
  }

  /** The replies since the last call. */
  public List<ReplyText> take() {
    List<ReplyText> taken = List.copyOf(replies);
    replies.clear();
    return taken;
  }

  private void resume() {
    process.input(
        () -> {
          while (!unsent.isEmpty() && !session.isBusy()) {
            ReplyText reply = new ReplyText(() -> world.after(0, this::goOn));
            replies.add(reply);
            session.execute(CommandRequest.of(unsent.remove().split(" ", -1)), reply);
          }
        });
  }

  private void goOn() {
    if (!unsent.isEmpty()) {
      resume();
    } else if (isAnswered()) {
      Runnable done = answered;
      answered = () -> {};
      done.run();
    }
  }
}
