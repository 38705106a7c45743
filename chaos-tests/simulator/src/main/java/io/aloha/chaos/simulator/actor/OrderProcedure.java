package io.aloha.chaos.simulator.actor;

import static java.util.Objects.requireNonNull;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.DependentProcedure;
import io.aloha.procedure.Reply;
import io.aloha.procedure.View;
import java.util.List;

/**
 * Takes an order's id from a counter, files the order under it, and counts it in the bin that an
 * index names.
 */
public final class OrderProcedure implements DependentProcedure {
  @Override
  public String name() {
    return "order";
  }

  @Override
  public List<Bytes> discover(View view) {
    return List.of(requireNonNull(view.get(view.keys().get(1))));
  }

  @Override
  public Reply run(Call call) {
    Bytes counter = call.keys().get(0);
    Bytes bin = call.discovered().get(0);
    long id = call.getLong(counter) + 1;
    call.set(counter, id);
    call.set(counter.dependent(Long.toString(id)), bin);
    call.set(bin, call.getLong(bin) + 1);
    return Reply.of(id);
  }
}
