package com.example.shop;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;

/**
 * A procedure with a determinate key: the counter decides which further key is written. With the
 * counter <code>{shop}:orders</code>, the first order is <code>{shop}:orders#1</code>.
 */
public final class PlaceOrder implements Procedure {
  @Override
  public String name() {
    return "place_order";
  }

  @Override
  public Reply run(Call call) {
    call.expect(1, 1, "FCALL place_order 1 <counter with a {hash tag}> <order>");
    Bytes counter = call.keys().get(0);
    long id = Math.incrementExact(call.getLong(counter));
    call.set(counter, id);
    call.set(counter.dependent(Long.toString(id)), call.arguments().get(0));
    return Reply.of(id);
  }
}
