package io.aloha.chaos.simulator.actor;

import static java.util.Objects.requireNonNull;

import io.aloha.chaos.simulator.world.Dice;
import io.aloha.chaos.simulator.world.Scheduler;
import io.aloha.chaos.simulator.world.World;
import io.aloha.engine.transaction.Failure;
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
      Stream.of(Failure.values()).map(failure -> failure.error().split(" ", 2)[0]).toList();
  private static final long POLL_MICROS = 100 * Scheduler.MILLI;

  final Dice dice;
  private final Cast cast;
  private final World world;
  private @Nullable Dialogue dialogue;
  private boolean last;
  private boolean done;

  Actor(Cast cast) {
    this.cast = cast;
    world = cast.world();
    dice = world.dice();
  }

  /** Commands that run before the storm. */
  String setUp() {
    return "PING";
  }

  /** Asks, judges the replies, and in the end calls {@link #endRound}. */
  abstract void playRound();

  final void start() {
    world.after(
        dice.spread(Scheduler.MILLI, 150 * Scheduler.MILLI),
        () -> {
          last = cast.isClosing();
          dialogue = cast.connect();
          if (dialogue == null) {
            start();
          } else {
            watch(dialogue);
            playRound();
          }
        });
  }

  private void watch(Dialogue mine) {
    world.after(
        POLL_MICROS,
        () -> {
          if (mine.equals(dialogue) && mine.isOpen()) {
            watch(mine);
          } else if (mine.equals(dialogue)) {
            restart();
          }
        });
  }

  final void ask(String commands, Consumer<List<ReplyText>> then) {
    Dialogue mine = requireNonNull(dialogue);
    mine.send(
        commands,
        () -> {
          List<ReplyText> replies = mine.take();
          world.tellDetail(
              name(), () -> commands + " -> " + replies.toString().replaceAll("[^ -~]", "?"));
          if (!mine.equals(dialogue)) {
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
    dialogue = null;
    start();
  }

  final void endRound() {
    count("rounds");
    dialogue = null;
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
    cast.count(name() + " " + what);
  }

  final String name() {
    return getClass().getSimpleName();
  }
}
