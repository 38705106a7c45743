package io.aloha.chaos.simulator.actor;

import java.util.Set;

/** Counts up two keys by WATCH. No number is written twice, and no read misses a written one. */
final class WatchActor extends Actor {
  private final Set<Long> written;

  /** All watchers share {@code written}. */
  WatchActor(Actors actors, Set<Long> written) {
    super(actors);
    this.written = written;
  }

  @Override
  void playRound() {
    long least = written.stream().max(Long::compare).orElse(0L);
    ask(
        "WATCH seats sold; MGET seats sold",
        read -> {
          long seen = read.get(1).number(0);
          expect(
              seen == read.get(1).number(1) && seen >= least, "read " + read + " after " + least);
          ask(
              "MULTI; SET seats %s; SET sold %<s; EXEC".formatted(seen + 1),
              block -> {
                if (block.get(3).toString().equals("nil")) {
                  count("conflicts");
                } else {
                  expect(written.add(seen + 1), "two blocks wrote " + (seen + 1));
                }
                endRound();
              });
        });
  }
}
