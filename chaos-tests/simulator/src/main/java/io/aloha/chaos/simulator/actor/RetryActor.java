package io.aloha.chaos.simulator.actor;

/**
 * Sends each block under its token until it is answered, and old ones again. The nth must count to
 * n.
 */
final class RetryActor extends Actor {
  private int answered;

  RetryActor(Actors actors) {
    super(actors);
  }

  @Override
  void playRound() {
    int token = random.chance(0.6) || isLast() ? answered + 1 : 1 + random.below(answered + 1);
    ask(
        "ALOHA.ONCE token" + token + " EX 86400; MULTI; INCR paid; INCRBY owed -1; EXEC",
        replies -> {
          expect(
              replies.get(4).toString().equals("[%s -%<s]".formatted(token)),
              "token " + token + " got " + replies);
          answered = Math.max(answered, token);
          endRound();
        });
  }
}
