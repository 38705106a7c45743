package com.example.shop;

import io.aloha.procedure.Abort;
import io.aloha.procedure.Access;
import io.aloha.procedure.Arguments;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.DependentProcedure;
import io.aloha.procedure.Reply;
import io.aloha.procedure.View;
import java.util.List;

/** A lookup through an index: the declared key holds the name of the balance to credit. */
public final class CreditByEmail implements DependentProcedure {
  @Override
  public String name() {
    return "credit_by_email";
  }

  @Override
  public List<Access> access(Arguments call) {
    call.expect(1, 1, "FCALL credit_by_email 1 <index entry> <amount>");
    return List.of(Access.READ);
  }

  @Override
  public List<Bytes> discover(View declared) {
    Bytes balance = declared.get(declared.keys().get(0));
    if (balance == null) {
      throw new Abort("no customer has this address");
    }
    return List.of(balance);
  }

  @Override
  public Reply run(Call call) {
    Bytes balance = call.discovered().get(0);
    long credited = Math.addExact(call.getLong(balance), call.arguments().get(0).toLong());
    call.set(balance, credited);
    return Reply.of(credited);
  }
}
