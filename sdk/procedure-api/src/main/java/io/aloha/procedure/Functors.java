package io.aloha.procedure;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The functors of one transaction. Each computes from its read set as it was before the
 * transaction, so their order does not matter. If any of them throws, the transaction aborts as a
 * whole.
 */
public final class Functors {
  /** Computes a key's new value, or null to delete it. */
  public interface Handler {
    @Nullable Bytes compute(View before);
  }

  private final Set<Bytes> read = new HashSet<>();
  private final Map<Bytes, Handler> handlers = new LinkedHashMap<>();
  private Function<View, Reply> reply = before -> Reply.OK;

  /** Gives a key a user-defined functor. */
  public Functors write(Bytes key, List<Bytes> readSet, Handler handler) {
    if (handlers.putIfAbsent(key, handler) != null) {
      throw new Abort("the key " + key + " has two functors");
    }
    read.addAll(readSet);
    return this;
  }

  public Functors value(Bytes key, Bytes value) {
    return write(key, List.of(), before -> value);
  }

  public Functors deleted(Bytes key) {
    return write(key, List.of(), before -> null);
  }

  public Functors add(Bytes key, long amount) {
    return write(key, List.of(key), before -> Bytes.of(Math.addExact(before.getLong(key), amount)));
  }

  public Functors subtract(Bytes key, long amount) {
    return write(
        key, List.of(key), before -> Bytes.of(Math.subtractExact(before.getLong(key), amount)));
  }

  /** Computes the reply, which is otherwise {@code OK}. It may also abort. */
  public Functors reply(List<Bytes> readSet, Function<View, Reply> computed) {
    read.addAll(readSet);
    reply = computed;
    return this;
  }

  Access access(Bytes key) {
    if (!handlers.containsKey(key)) {
      return Access.READ;
    }
    return read.contains(key) ? Access.READ_WRITE : Access.WRITE;
  }

  Reply compute(Call call) {
    Reply result = reply.apply(call);
    List<Runnable> writes = new ArrayList<>();
    handlers.forEach(
        (key, handler) -> {
          Bytes value = handler.compute(call);
          writes.add(value == null ? () -> call.delete(key) : () -> call.set(key, value));
        });
    writes.forEach(Runnable::run);
    return result;
  }
}
