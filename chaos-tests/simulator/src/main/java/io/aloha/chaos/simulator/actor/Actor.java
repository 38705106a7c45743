package io.aloha.chaos.simulator.actor;

import static java.util.Objects.requireNonNull;

import io.aloha.chaos.simulator.world.EventScheduler;
import io.aloha.chaos.simulator.world.SeededRandom;
import io.aloha.chaos.simulator.world.World;
import io.aloha.commands.transaction.TransactionFailure;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A client that plays rounds, each on a new connection to some front end. A round ends early when
 * the cluster gives one of its own errors, or the front end dies.
 */
abstract class Actor {
  private static final List<String> CLUSTER_ERRORS =
      Stream.of(TransactionFailure.values())
          .map(failure -> failure.error().split(" ", 2)[0])
          .toList();
  private static final long POLL_MICROS = 100 * EventScheduler.MILLI;

  final SeededRandom random;
  private final Actors actors;
  private final World world;
  private @Nullable TextClient textClient;
  private boolean last;
  private boolean done;

  Actor(Actors actors) {
    this.actors = actors;
    world = actors.world();
    random = world.random();
  }

  /** Commands that run before the faults begin. */
  String setUp() {
    return "PING";
  }

  /** Asks, judges the replies, and in the end calls {@link #endRound}. */
  abstract void playRound();

  final void start() {
    world.after(
        random.spread(EventScheduler.MILLI, 150 * EventScheduler.MILLI),
        () -> {
          last = actors.isClosing();
          textClient = actors.connect();
          if (textClient == null) {
            start();
          } else {
            watch(textClient);
            playRound();
          }
        });
  }

  private void watch(TextClient mine) {
    world.after(
        POLL_MICROS,
        () -> {
          if (mine.equals(textClient) && mine.isOpen()) {
            watch(mine);
          } else if (mine.equals(textClient)) {
            restart();
          }
        });
  }

  final void ask(String commands, Consumer<List<ReplyText>> then) {
    TextClient mine = requireNonNull(textClient);
    mine.send(
        commands,
        () -> {
          List<ReplyText> replies = mine.take();
          world.tellDetail(
              name(), () -> commands + " -> " + replies.toString().replaceAll("[^ -~]", "?"));
          if (!mine.equals(textClient)) {
            return;
          }
          if (replies.stream()
              .anyMatch(reply -> CLUSTER_ERRORS.stream().anyMatch(reply::isError))) {
            restart();
            return;
          }
          try {
            then.accept(replies);
          } catch (NumberFormatException | IndexOutOfBoundsException odd) {
            expect(false, commands + " got " + replies);
            endRound();
          }
        });
  }

  /** Plays another round, even if this was to be the last. */
  final void restart() {
    textClient = null;
    start();
  }

  final void endRound() {
    count("rounds");
    textClient = null;
    done = last;
    if (!done) {
      start();
    }
  }

  /** Whether this round began after the faults had ended. */
  final boolean isLast() {
    return last;
  }

  final boolean isDone() {
    return done;
  }

  final void expect(boolean condition, String evidence) {
    if (!condition) {
      world.violated(name(), evidence);
    }
  }

  final void count(String what) {
    actors.count(name() + " " + what);
  }

  final String name() {
    return getClass().getSimpleName();
  }
}
