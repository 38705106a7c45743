package io.aloha.engine.session;

import io.aloha.cluster.wire.Decoder;
import io.aloha.commands.definition.CommandException;
import io.aloha.commands.definition.RequestLimits;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Results;
import io.aloha.procedure.Bytes;
import io.aloha.store.ByteWindow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A connection's watched keys and the version of each, which EXEC validates. A missing key has no
 * version to change, so each command of the connection also checks that those are still missing:
 * otherwise it could read a value that is gone again by EXEC.
 */
public final class WatchedKeys {
  /** No key has this version. */
  private static final long CHANGED = -1;

  private static final int ENTRY_BYTES = 128;

  private final MemoryBudget.Share memory;
  private Map<Bytes, Long> versions = new LinkedHashMap<>();
  private List<Bytes> missing = new ArrayList<>();
  private long bytes;

  WatchedKeys(MemoryBudget budget) {
    memory = budget.share();
  }

  public boolean isEmpty() {
    return versions.isEmpty();
  }

  boolean hasMissing() {
    return !missing.isEmpty();
  }

  /**
   * Adds the reads of the keys' versions, and returns what takes their results. Until then the keys
   * count as changed.
   */
  public Consumer<Results> watch(List<Bytes> keys, Operations to) {
    List<Bytes> added = keys.stream().distinct().filter(key -> !versions.containsKey(key)).toList();
    long total = bytes + added.stream().mapToLong(key -> key.length() + (long) ENTRY_BYTES).sum();
    RequestLimits.checkTransaction((long) versions.size() + added.size(), total);
    if (!memory.hold(total)) {
      memory.hold(bytes);
      throw new CommandException(RequestLimits.NO_MEMORY);
    }
    bytes = total;
    added.forEach(key -> versions.put(key, CHANGED));
    probe(added, to);
    return results -> {
      for (Bytes key : added) {
        long version = ResultKind.integer(results.next());
        if (versions.replace(key, version) != null && version == 0) {
          missing.add(key);
        }
      }
    };
  }

  /** Adds the check of the missing keys, and returns what takes its results. */
  Consumer<Results> recheck(Operations to) {
    List<Bytes> checked = List.copyOf(missing);
    probe(checked, to);
    return results -> {
      for (Bytes key : checked) {
        // Behind a guard that failed, the check is skipped, but nothing was read either.
        Decoder version = results.next();
        if (ResultKind.kindOf(version) == ResultKind.INTEGER && ResultKind.integer(version) != 0) {
          versions.replace(key, CHANGED);
          missing = new ArrayList<>();
        }
      }
    };
  }

  private static void probe(List<Bytes> keys, Operations to) {
    keys.forEach(key -> FunctorEncoder.version(to, ByteWindow.of(key.toArray())));
  }

  /** Gives the keys, and watches them no more. */
  public List<JointEncoder.Watched> take() {
    if (isEmpty()) {
      return List.of();
    }
    List<JointEncoder.Watched> taken =
        versions.entrySet().stream()
            .map(entry -> new JointEncoder.Watched(entry.getKey(), entry.getValue()))
            .toList();
    versions = new LinkedHashMap<>();
    missing = new ArrayList<>();
    bytes = 0;
    memory.hold(0);
    return taken;
  }
}
