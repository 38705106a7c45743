package io.aloha.chaos.simulator.actor;

/** Passes one value from name to name. There is always exactly one. */
final class RenameActor extends Actor {
  private static final int NAMES = 8;

  RenameActor(Actors actors) {
    super(actors);
  }

  @Override
  String setUp() {
    return "MSETNX ring0 gold";
  }

  @Override
  void playRound() {
    ask(
        "KEYS ring*",
        found -> {
          expect(found.get(0).words().size() == 1, "the ring is at " + found);
          String from = found.get(0).words().get(0);
          String to =
              "ring"
                  + (Integer.parseInt(from.substring("ring".length()))
                          + 1
                          + random.below(NAMES - 1))
                      % NAMES;
          ask(
              random.chance(0.5)
                  ? "RENAME " + from + " " + to
                  : "MULTI; COPY %s %s; DEL %1$s; EXEC".formatted(from, to),
              moved -> endRound());
        });
  }
}
