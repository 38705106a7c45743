package io.aloha.engine.command;

import io.aloha.engine.functor.Functors;
import io.aloha.engine.functor.Result;
import io.aloha.engine.joint.JointFunctors;
import io.aloha.engine.store.Slice;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.wire.Decoder;
import io.aloha.procedure.Bytes;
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
final class Watches {
  /** No key has this version. */
  private static final long CHANGED = -1;

  private static final int ENTRY_BYTES = 128;

  private final Budget.Share memory;
  private Map<Bytes, Long> versions = new LinkedHashMap<>();
  private List<Bytes> missing = new ArrayList<>();
  private long bytes;

  Watches(Budget budget) {
    memory = budget.share();
  }

  boolean isEmpty() {
    return versions.isEmpty();
  }

  boolean hasMissing() {
    return !missing.isEmpty();
  }

  /**
   * Adds the reads of the keys' versions, and returns what takes their results. Until then the keys
   * count as changed.
   */
  Consumer<Results> watch(List<Bytes> keys, Operations to) {
    List<Bytes> added = keys.stream().distinct().filter(key -> !versions.containsKey(key)).toList();
    long total = bytes + added.stream().mapToLong(key -> key.length() + (long) ENTRY_BYTES).sum();
    Limits.checkTransaction((long) versions.size() + added.size(), total);
    if (!memory.hold(total)) {
      memory.hold(bytes);
      throw new CommandException(Limits.NO_MEMORY);
    }
    bytes = total;
    added.forEach(key -> versions.put(key, CHANGED));
    probe(added, to);
    return results -> {
      for (Bytes key : added) {
        long version = Result.integer(results.next());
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
        if (Result.kindOf(version) == Result.INTEGER && Result.integer(version) != 0) {
          versions.replace(key, CHANGED);
          missing = new ArrayList<>();
        }
      }
    };
  }

  private static void probe(List<Bytes> keys, Operations to) {
    keys.forEach(key -> Functors.version(to, Slice.of(key.toArray())));
  }

  /** Gives the keys, and watches them no more. */
  List<JointFunctors.Watched> take() {
    if (isEmpty()) {
      return List.of();
    }
    List<JointFunctors.Watched> taken =
        versions.entrySet().stream()
            .map(entry -> new JointFunctors.Watched(entry.getKey(), entry.getValue()))
            .toList();
    versions = new LinkedHashMap<>();
    missing = new ArrayList<>();
    bytes = 0;
    memory.hold(0);
    return taken;
  }
}
