package io.aloha.chaos.simulator.actor;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a backup current by the changes of each epoch. It equals any later backup of the same
 * version.
 */
final class ArchiveActor extends Actor {
  private static final String HOLD = "ALOHA.HOLD archive 2 CHANGES";

  private @Nullable KeyspaceCopy archive;
  private long version;

  ArchiveActor(Actors actors) {
    super(actors);
  }

  @Override
  void playRound() {
    KeyspaceCopy copy = archive;
    if (copy == null) {
      ask(
          HOLD,
          held -> {
            version = held.get(0).number(0);
            export(
                "0",
                new KeyspaceCopy(),
                base -> {
                  archive = base;
                  restart();
                });
          });
    } else {
      read(
          "ALOHA.CHANGES " + version,
          page -> {
            version = copy.follow(page);
            ask(HOLD + " AT " + version, held -> verify(copy));
          });
    }
  }

  private void verify(KeyspaceCopy copy) {
    if (!isLast() && random.chance(0.7)) {
      endRound();
      return;
    }
    export(
        "0",
        new KeyspaceCopy(),
        backup -> {
          count("comparisons");
          expect(
              backup.keys().equals(copy.keys()),
              "at version " + version + " the archive differs from a backup");
          ask(isLast() ? "ALOHA.HOLD archive 0" : "PING", released -> endRound());
        });
  }

  private void export(String cursor, KeyspaceCopy into, Consumer<KeyspaceCopy> done) {
    read(
        "ALOHA.EXPORT " + version + " " + cursor,
        page -> {
          String next = into.load(page);
          if (next.equals("0")) {
            done.accept(into);
          } else {
            export(next, into, done);
          }
        });
  }

  /** A hold ends when an outage or a jump of the clocks outlasts it, or a disk runs short. */
  private void read(String command, Consumer<ReplyText> then) {
    ask(
        command,
        replies -> {
          if (replies.get(0).isError("TOOOLD")) {
            count("gaps");
            archive = null;
            restart();
          } else {
            then.accept(replies.get(0));
          }
        });
  }
}
