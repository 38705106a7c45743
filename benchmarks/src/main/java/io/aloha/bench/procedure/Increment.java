package io.aloha.bench.procedure;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;

/** Adds one to each key, and returns the sum of the new values. */
public final class Increment implements Procedure {
  @Override
  public String name() {
    return "increment";
  }

  @Override
  public Reply run(Call call) {
    long sum = 0;
    for (Bytes key : call.keys()) {
      long value = call.getLong(key) + 1;
      call.set(key, value);
      sum += value;
    }
    return Reply.of(sum);
  }
}
