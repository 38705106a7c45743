package io.aloha.chaos.simulator.actor;

/** Takes early answers. Its own connection sees each such write whole. */
final class EarlyAckActor extends Actor {
  private int round;

  EarlyAckActor(Actors actors) {
    super(actors);
  }

  @Override
  void playRound() {
    ask(
        "ALOHA.ACK INSTALLED; MSET fast%s x quick%<s x; MGET fast%<s quick%<s".formatted(round++),
        replies -> {
          expect(replies.get(2).toString().equals("[x x]"), "its own write shows as " + replies);
          endRound();
        });
  }
}
