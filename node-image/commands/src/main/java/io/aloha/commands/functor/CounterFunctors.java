package io.aloha.commands.functor;

import io.aloha.store.ByteWindow;
import io.aloha.store.KeyEntry;
import java.util.function.LongBinaryOperator;

/** The functors that treat a value as a number. They keep the key's expiry. */
final class CounterFunctors {
  private CounterFunctors() {}

  static void add(FunctorCall call) {
    long amount = call.body.i64();
    KeyEntry entry = call.find();
    if (entry != null && !Decimal.isValid(entry.value())) {
      call.answer.error(Decimal.NOT_AN_INTEGER);
      return;
    }
    long old = entry == null ? 0 : Decimal.parse(entry.value());
    long sum = old + amount;
    if (((old ^ sum) & (amount ^ sum)) < 0) {
      call.answer.error("ERR increment or decrement would overflow");
    } else {
      call.putInteger(sum, FunctorCall.expiryOf(entry));
      call.answer.integer(sum);
    }
  }

  /** Keeps the choice between the bound and the value. A missing key takes the bound. */
  static void bound(FunctorCall call, LongBinaryOperator choice) {
    long bound = call.body.i64();
    KeyEntry entry = call.find();
    if (entry != null && !Decimal.isValid(entry.value())) {
      call.answer.error(Decimal.NOT_AN_INTEGER);
      return;
    }
    long kept = entry == null ? bound : choice.applyAsLong(Decimal.parse(entry.value()), bound);
    call.putInteger(kept, FunctorCall.expiryOf(entry));
    call.answer.integer(kept);
  }

  static void addFloat(FunctorCall call) {
    LongDouble amount = LongDouble.parse(call.rest());
    KeyEntry entry = call.find();
    LongDouble old = entry == null ? LongDouble.ZERO : LongDouble.parse(entry.value());
    if (amount == null || old == null) {
      call.answer.error("ERR value is not a valid float");
      return;
    }
    LongDouble sum = old.plus(amount);
    if (sum.isFinite()) {
      ByteWindow text = ByteWindow.of(sum.format());
      call.put(text, FunctorCall.expiryOf(entry));
      call.answer.bytes(text);
    } else {
      call.answer.error("ERR increment would produce NaN or Infinity");
    }
  }
}
