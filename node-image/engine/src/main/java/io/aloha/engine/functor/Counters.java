package io.aloha.engine.functor;

import io.aloha.engine.store.Entry;

/** The functors that treat a value as a number. They keep the key's expiry. */
final class Counters {
  private Counters() {}

  static void add(Call call) {
    long amount = call.body.i64();
    Entry entry = call.find();
    if (entry != null && !Decimal.isValid(entry.value())) {
      call.answer.error(Decimal.NOT_AN_INTEGER);
      return;
    }
    long old = entry == null ? 0 : Decimal.parse(entry.value());
    long sum = old + amount;
    if (((old ^ sum) & (amount ^ sum)) < 0) {
      call.answer.error("ERR increment or decrement would overflow");
    } else {
      call.putInteger(sum, Call.expiryOf(entry));
      call.answer.integer(sum);
    }
  }
}
