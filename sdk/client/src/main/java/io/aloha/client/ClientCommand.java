package io.aloha.client;

import io.aloha.procedure.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** A command's name and arguments. */
record ClientCommand(String name, List<Bytes> arguments) {
  static final ClientCommand MULTI = of("MULTI");
  static final ClientCommand EXEC = of("EXEC");

  /** How long a token outlives its call's deadline, to stop an attempt that was held up. */
  private static final Duration TOKEN_MARGIN = Duration.ofMinutes(1);

  static ClientCommand of(String name, String... arguments) {
    return new ClientCommand(name, List.of(arguments).stream().map(Bytes::of).toList());
  }

  /** A new token, for a call that is retried for at most {@code timeout}. */
  static ClientCommand once(Duration timeout) {
    long millis = timeout.plus(TOKEN_MARGIN).toMillis();
    return of("ALOHA.ONCE", UUID.randomUUID().toString(), "PX", Long.toString(millis));
  }

  static ClientCommand setAll(Map<Bytes, Bytes> values) {
    List<Bytes> pairs = new ArrayList<>();
    values.forEach((key, value) -> pairs.addAll(List.of(key, value)));
    return new ClientCommand("MSET", pairs);
  }

  ClientCommand with(Collection<Bytes> more) {
    List<Bytes> all = new ArrayList<>(arguments);
    all.addAll(more);
    return new ClientCommand(name, List.copyOf(all));
  }
}
