package com.example.shop;

import io.aloha.procedure.Arguments;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.FunctorProcedure;
import io.aloha.procedure.Functors;
import java.util.List;

/** One functor for each key. Both see the values from before the transaction. */
public final class Swap implements FunctorProcedure {
  @Override
  public String name() {
    return "swap";
  }

  @Override
  public Functors functors(Arguments call) {
    call.expect(2, 0, "FCALL swap 2 <key> <another key>");
    Bytes left = call.keys().get(0);
    Bytes right = call.keys().get(1);
    return new Functors()
        .write(left, List.of(right), before -> before.get(right))
        .write(right, List.of(left), before -> before.get(left));
  }
}
