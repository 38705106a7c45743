package io.aloha.procedure;

import java.util.List;

/**
 * A procedure given as one functor for each key that it writes. The access to each key follows from
 * them.
 */
public interface FunctorProcedure extends Procedure {
  /** The functors for a call. */
  Functors functors(Arguments call);

  @Override
  default Reply run(Call call) {
    return functors(call).compute(call);
  }

  @Override
  default List<Access> access(Arguments call) {
    return call.keys().stream().map(functors(call)::access).toList();
  }
}
