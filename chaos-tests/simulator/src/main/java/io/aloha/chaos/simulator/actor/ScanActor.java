package io.aloha.chaos.simulator.actor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Scans, a page a round. Each pass finds every lasting key exactly once. */
final class ScanActor extends Actor {
  private static final List<String> KEYS =
      IntStream.range(10, 40).mapToObj(i -> "stable" + i).toList();

  private final List<String> found = new ArrayList<>();
  private String cursor = "0";

  ScanActor(Actors actors) {
    super(actors);
  }

  @Override
  String setUp() {
    return "MSET " + String.join(" x ", KEYS) + " x";
  }

  @Override
  void playRound() {
    ask(
        "SCAN " + cursor + " MATCH stable* COUNT " + (isLast() ? 1_000_000 : 1 + random.below(10)),
        page -> {
          List<String> words = page.get(0).words();
          cursor = Long.toString(page.get(0).number(0));
          found.addAll(words.subList(1, words.size()));
          if (cursor.equals("0")) {
            Collections.sort(found);
            expect(found.equals(KEYS), "a scan found " + found);
            found.clear();
            count("passes");
          }
          endRound();
        });
  }
}
