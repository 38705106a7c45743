package io.aloha.chaos.simulator.actor;

import java.util.ArrayList;
import java.util.List;

/** Notes what a version shows, and reads it again later. It is the same, or too old. */
final class HistoryActor extends Actor {
  private record Note(long version, String values, String size) {}

  private final List<Note> notes = new ArrayList<>();

  HistoryActor(Actors actors) {
    super(actors);
  }

  @Override
  void playRound() {
    ask(
        "MULTI; INCR year; INCR age; EXEC",
        counted ->
            ask(
                "ALOHA.SNAPSHOT; MGET year age; DBSIZE; ALOHA.RELEASE",
                seen -> {
                  ReplyText values = seen.get(1);
                  if (!values.isError("TOOOLD") && !seen.get(2).isError("TOOOLD")) {
                    expect(
                        values.number(0) == values.number(1)
                            && values.number(0) >= counted.get(3).number(0),
                        "saw " + seen + " after " + counted);
                    notes.add(
                        new Note(seen.get(0).number(0), values.toString(), seen.get(2).toString()));
                  }
                  lookBack();
                }));
  }

  private void lookBack() {
    if (notes.isEmpty()) {
      endRound();
      return;
    }
    Note note = notes.get(Math.max(0, notes.size() - 1 - random.below(6)));
    ask(
        "ALOHA.MGETAT %s year age; ALOHA.SNAPSHOT %<s; DBSIZE".formatted(note.version()),
        again -> {
          compare(note.values(), again.get(0), note);
          compare(note.size(), again.get(2), note);
          endRound();
        });
  }

  private void compare(String then, ReplyText now, Note note) {
    count(now.isError("TOOOLD") ? "too old" : "recalled");
    expect(now.isError("TOOOLD") || then.equals(now.toString()), note + " now shows " + now);
  }
}
