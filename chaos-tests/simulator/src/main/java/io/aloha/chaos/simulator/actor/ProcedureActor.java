package io.aloha.chaos.simulator.actor;

import io.aloha.commands.procedure.ProcedureBundle;
import java.util.Map;

/**
 * Calls {@link OrderProcedure}, from a jar, while its index changes. The bins add up to the
 * counter, and each order is filed.
 */
final class ProcedureActor extends Actor {
  static final ProcedureBundle BUNDLE =
      ProcedureBundle.of(Map.of("order.jar", ProcedureJarBuilder.of(OrderProcedure.class)));

  ProcedureActor(Actors actors) {
    super(actors);
  }

  @Override
  String setUp() {
    return "SET index bin0";
  }

  @Override
  void playRound() {
    ask(
        "FCALL order 2 {shop}orders index; SET index bin" + random.below(3),
        called -> {
          long id = called.get(0).number(0);
          ask(
              "MGET {shop}orders bin0 bin1 bin2 {shop}orders#" + id,
              read -> {
                ReplyText all = read.get(0);
                expect(
                    all.number(0) >= id
                        && all.number(0) == all.number(1) + all.number(2) + all.number(3)
                        && all.words().get(4).startsWith("bin"),
                    "after order " + id + " the shop has " + all);
                endRound();
              });
        });
  }
}
