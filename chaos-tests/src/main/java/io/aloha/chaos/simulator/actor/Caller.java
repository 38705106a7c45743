package io.aloha.chaos.simulator.actor;

import io.aloha.engine.procedures.Bundle;
import java.util.Map;

/**
 * Calls {@link Order}, from a jar, while its index changes. The bins add up to the counter, and
 * each order is filed.
 */
final class Caller extends Actor {
  static final Bundle BUNDLE = Bundle.of(Map.of("order.jar", Jars.of(Order.class)));

  Caller(Cast cast) {
    super(cast);
  }

  @Override
  String setUp() {
    return "SET index bin0";
  }

  @Override
  void playRound() {
    ask(
        "FCALL order 2 {shop}orders index; SET index bin" + dice.below(3),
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
