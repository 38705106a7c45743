package io.aloha.chaos.history;

import io.aloha.chaos.history.Anomaly.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that happened to one key. The longest list read gives the order of its versions, and every
 * other read must be a prefix of that. Transactions are known by their place in the history.
 */
final class KeyHistory {
  private static final class Write {
    final int transaction;
    final long element;
    final @Nullable Write ownPrevious;
    boolean ownLast = true;
    boolean seen;

    Write(int transaction, long element, @Nullable Write ownPrevious) {
      this.transaction = transaction;
      this.element = element;
      this.ownPrevious = ownPrevious;
    }
  }

  /** A read whose first {@code length} elements are the list as its transaction found it. */
  private record Snapshot(int transaction, long[] elements, int length) {
    boolean isPrefixOf(Snapshot other) {
      return length <= other.length
          && Arrays.equals(elements, 0, length, other.elements, 0, length);
    }
  }

  private final String key;
  private final List<ObservedTransaction> history;
  private final List<Anomaly> anomalies;
  private final Map<Long, Write> writes = new LinkedHashMap<>();
  private final List<Snapshot> snapshots = new ArrayList<>();
  private final List<Write> order = new ArrayList<>();
  private @Nullable Write latest;

  KeyHistory(String key, List<ObservedTransaction> history, List<Anomaly> anomalies) {
    this.key = key;
    this.history = history;
    this.anomalies = anomalies;
  }

  /** Takes a step. All steps of a transaction come together, in their order. */
  void append(int transaction, long element) {
    Write previous = latestOf(transaction);
    if (previous != null) {
      previous.ownLast = false;
    }
    latest = new Write(transaction, element, previous);
    if (writes.put(element, latest) != null) {
      throw new IllegalArgumentException(
          "the workload appended " + element + " to " + key + " twice; elements must be unique");
    }
  }

  void read(int transaction, long[] elements) {
    int length = elements.length;
    for (Write own = latestOf(transaction); own != null; own = own.ownPrevious) {
      if (length == 0 || elements[--length] != own.element) {
        report(Kind.OWN_WRITES, "does not end with its own " + own.element, transaction);
        return;
      }
    }
    Snapshot snapshot = new Snapshot(transaction, elements, length);
    Snapshot last = snapshots.isEmpty() ? null : snapshots.get(snapshots.size() - 1);
    if (last == null || last.transaction != transaction) {
      snapshots.add(snapshot);
    } else if (last.length != length || !last.isPrefixOf(snapshot)) {
      report(Kind.OWN_WRITES, "changed between two reads of one transaction", transaction);
    }
  }

  /** Finds the order of versions, and marks the transactions whose appends were read. */
  void inferOrder(BitSet tookEffect) {
    Snapshot longest =
        snapshots.stream().max(Comparator.comparingInt(Snapshot::length)).orElse(null);
    if (longest == null) {
      return;
    }
    for (int i = 0; i < longest.length; i++) {
      if (!extendOrder(longest.elements[i], longest.transaction)) {
        snapshots.clear();
        order.clear();
        return;
      }
    }
    order.forEach(write -> tookEffect.set(write.transaction));
    snapshots.removeIf(snapshot -> !fitsOrder(snapshot, longest));
    findLostAppends();
  }

  void addDependencies(DependencyGraph graph, BitSet tookEffect) {
    for (int i = 1; i < order.size(); i++) {
      graph.add(writerAt(i - 1), writerAt(i), DependencyKind.WRITE_WRITE, key);
    }
    int afterAll = addUnseenAppends(graph, tookEffect);
    for (Snapshot snapshot : snapshots) {
      if (snapshot.length > 0) {
        graph.add(
            writerAt(snapshot.length - 1), snapshot.transaction, DependencyKind.WRITE_READ, key);
      }
      int next = snapshot.length < order.size() ? writerAt(snapshot.length) : afterAll;
      graph.add(snapshot.transaction, next, DependencyKind.READ_WRITE, key);
    }
  }

  /**
   * Appends that took effect but were never read follow all that were, in an unknown order. Returns
   * the node that leads to them: one that read the whole list, and so is first, or else a junction.
   */
  private int addUnseenAppends(DependencyGraph graph, BitSet tookEffect) {
    Set<Integer> unseen = new LinkedHashSet<>();
    for (Write write : writes.values()) {
      if (!write.seen && write.ownPrevious == null && tookEffect.get(write.transaction)) {
        unseen.add(write.transaction);
      }
    }
    int first =
        snapshots.stream()
            .filter(
                snapshot ->
                    snapshot.length == order.size() && unseen.contains(snapshot.transaction))
            .mapToInt(Snapshot::transaction)
            .findFirst()
            .orElseGet(graph::addJunction);
    if (!order.isEmpty()) {
      graph.add(writerAt(order.size() - 1), first, DependencyKind.WRITE_WRITE, key);
    }
    unseen.forEach(writer -> graph.add(first, writer, DependencyKind.READ_WRITE, key));
    return first;
  }

  private boolean extendOrder(long element, int reader) {
    Write write = writes.get(element);
    Write previous = order.isEmpty() ? null : order.get(order.size() - 1);
    Write unfinished = previous == null || previous.ownLast ? null : previous;
    if (write == null) {
      report(Kind.GARBAGE, "holds " + element + ", which nobody appended", reader);
    } else if (write.seen) {
      report(Kind.DUPLICATE, "holds " + element + " twice", reader, write.transaction);
    } else if (history.get(write.transaction).outcome()
        == ObservedTransaction.Outcome.DID_NOT_RUN) {
      report(Kind.ABORTED_READ, "holds " + element, reader, write.transaction);
    } else if (!Objects.equals(write.ownPrevious, unfinished)) {
      int writer = (unfinished == null ? write : unfinished).transaction;
      report(Kind.INTERMEDIATE_READ, "splits a transaction at " + element, reader, writer);
    } else {
      write.seen = true;
      return order.add(write);
    }
    return false;
  }

  private boolean fitsOrder(Snapshot snapshot, Snapshot longest) {
    int reader = snapshot.transaction;
    if (!snapshot.isPrefixOf(longest)) {
      report(Kind.INCOMPATIBLE_ORDER, "was read in two orders", reader, longest.transaction);
      return false;
    }
    Write last = snapshot.length == 0 ? null : order.get(snapshot.length - 1);
    if (last != null && last.transaction == reader) {
      report(Kind.OWN_WRITES, "holds " + last.element + " before it was appended", reader);
      return false;
    }
    if (last != null && !last.ownLast) {
      report(Kind.INTERMEDIATE_READ, "ends inside a transaction", reader, last.transaction);
      return false;
    }
    return true;
  }

  private void findLostAppends() {
    snapshots.stream()
        .map(Snapshot::transaction)
        .max(Comparator.comparingLong(reader -> history.get(reader).invokedNanos()))
        .ifPresent(this::findLostBefore);
  }

  private void findLostBefore(int reader) {
    long sentNanos = history.get(reader).invokedNanos();
    for (Write write : writes.values()) {
      ObservedTransaction writer = history.get(write.transaction);
      if (!write.seen && writer.committed() && writer.completedNanos() < sentNanos) {
        report(Kind.LOST_APPEND, "lacks " + write.element, reader, write.transaction);
      }
    }
  }

  private int writerAt(int position) {
    return order.get(position).transaction;
  }

  private @Nullable Write latestOf(int transaction) {
    return latest != null && latest.transaction == transaction ? latest : null;
  }

  private void report(Kind kind, String what, int... transactions) {
    StringBuilder evidence = new StringBuilder(key + " " + what);
    for (int transaction : transactions) {
      evidence.append("\n  ").append(history.get(transaction));
    }
    anomalies.add(new Anomaly(kind, evidence.toString()));
  }
}
