package io.aloha.client;

import io.aloha.procedure.Bytes;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one run of a transaction's body has read and wants to write. */
final class BufferedTransaction implements Transaction {
  private final Function<List<ClientCommand>, List<CommandOutcome>> link;
  private final Map<Bytes, Optional<Bytes>> seen = new HashMap<>();
  private final Map<Bytes, Optional<Bytes>> written = new LinkedHashMap<>();
  private @Nullable CommandOutcome failedRead;
  private boolean ended;

  BufferedTransaction(Function<List<ClientCommand>, List<CommandOutcome>> link) {
    this.link = link;
  }

  @Override
  public Map<Bytes, Bytes> getAll(Collection<Bytes> keys) {
    requireRunning();
    List<Bytes> unseen = keys.stream().filter(key -> !seen.containsKey(key)).distinct().toList();
    if (!unseen.isEmpty()) {
      Map<Bytes, Bytes> values = fetch(unseen);
      unseen.forEach(key -> seen.put(key, Optional.ofNullable(values.get(key))));
    }
    Map<Bytes, Bytes> found = new LinkedHashMap<>();
    for (Bytes key : keys) {
      seen.getOrDefault(key, Optional.empty()).ifPresent(value -> found.put(key, value));
    }
    return Collections.unmodifiableMap(found);
  }

  @Override
  public void put(Bytes key, Bytes value) {
    write(key, Optional.of(value));
  }

  @Override
  public void delete(Bytes key) {
    write(key, Optional.empty());
  }

  /** Ends the run, and gives the read that failed. That counts even if the body caught it. */
  @Nullable CommandOutcome end() {
    ended = true;
    return failedRead;
  }

  /** The commands that make the writes. */
  List<ClientCommand> writes() {
    Map<Bytes, Bytes> puts = new LinkedHashMap<>();
    List<Bytes> deletes = new ArrayList<>();
    written.forEach(
        (key, value) -> value.ifPresentOrElse(it -> puts.put(key, it), () -> deletes.add(key)));
    return List.of(ClientCommand.setAll(puts), new ClientCommand("DEL", deletes)).stream()
        .filter(command -> !command.arguments().isEmpty())
        .toList();
  }

  private void write(Bytes key, Optional<Bytes> value) {
    requireRunning();
    written.put(Objects.requireNonNull(key), value);
    seen.put(key, value);
  }

  private Map<Bytes, Bytes> fetch(List<Bytes> keys) {
    if (failedRead == null) {
      List<CommandOutcome> answers =
          link.apply(List.of(new ClientCommand("WATCH", keys), new ClientCommand("MGET", keys)));
      failedRead = answers.stream().filter(answer -> !answer.replied()).findFirst().orElse(null);
      if (failedRead == null) {
        return answers.get(1).valuesOf(keys);
      }
    }
    throw new NotRunException(failedRead.problem());
  }

  private void requireRunning() {
    if (ended) {
      throw new IllegalStateException("this transaction has ended; use it only inside its body");
    }
  }
}
