package com.example.shop;

import io.aloha.procedure.Abort;
import io.aloha.procedure.Access;
import io.aloha.procedure.Arguments;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import java.util.List;

/** A plain procedure: it takes items from the stock and their price from a balance, or neither. */
public final class Buy implements Procedure {
  @Override
  public String name() {
    return "buy";
  }

  @Override
  public List<Access> access(Arguments call) {
    call.expect(3, 1, "FCALL buy 3 <price> <stock> <balance> <count>");
    return List.of(Access.READ, Access.READ_WRITE, Access.READ_WRITE);
  }

  @Override
  public Reply run(Call call) {
    Bytes price = call.get(call.keys().get(0));
    long count = call.arguments().get(0).toLong();
    if (price == null || count < 1) {
      throw new Abort("give an item that has a price, and a count of 1 or more");
    }
    take(call, call.keys().get(1), count, "out of stock");
    long cost = Math.multiplyExact(price.toLong(), count);
    take(call, call.keys().get(2), cost, "the balance is too low");
    return Reply.of(cost);
  }

  private static void take(Call call, Bytes key, long amount, String otherwise) {
    if (call.getLong(key) < amount) {
      throw new Abort(otherwise);
    }
    call.set(key, Math.subtractExact(call.getLong(key), amount));
  }
}
