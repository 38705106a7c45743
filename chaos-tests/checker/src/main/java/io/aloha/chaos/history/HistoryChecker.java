package io.aloha.chaos.history;

import io.aloha.chaos.history.DependencyGraph.Edge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;

/**
 * Decides whether a history of list-append transactions is strictly serializable.
 *
 * <p>A transaction with an unknown outcome counts only if one of its appends was read. It then
 * counts wholly, and may have taken effect at any time after it was sent.
 */
public final class HistoryChecker {
  private final List<ObservedTransaction> history;
  private final List<Anomaly> anomalies = new ArrayList<>();
  private final BitSet tookEffect = new BitSet();
  private final DependencyGraph graph;

  private HistoryChecker(Collection<ObservedTransaction> attempts) {
    history = attempts.stream().sorted(Comparator.comparingLong(ObservedTransaction::id)).toList();
    graph = new DependencyGraph(history.size());
  }

  /**
   * Judges a history in which every list began empty.
   *
   * @throws IllegalArgumentException if two steps append the same element to one key
   */
  public static CheckResult check(Collection<ObservedTransaction> attempts) {
    return new HistoryChecker(attempts).judge();
  }

  private CheckResult judge() {
    Collection<KeyHistory> keys = splitByKey();
    keys.forEach(key -> key.inferOrder(tookEffect));
    keys.forEach(key -> key.addDependencies(graph, tookEffect));
    addPipelineOrder();
    OptionalLong staleness = staleness();
    addRealTimeOrder();
    CycleFinder.smallest(graph, history).ifPresent(anomalies::add);
    return new CheckResult(anomalies, staleness);
  }

  private Collection<KeyHistory> splitByKey() {
    Map<String, KeyHistory> keys = new LinkedHashMap<>();
    for (int transaction = 0; transaction < history.size(); transaction++) {
      ObservedTransaction attempt = history.get(transaction);
      tookEffect.set(transaction, attempt.committed());
      for (ListOperation step : attempt.steps()) {
        KeyHistory key =
            keys.computeIfAbsent(step.key(), name -> new KeyHistory(name, history, anomalies));
        if (step instanceof ListOperation.Append append) {
          key.append(transaction, append.element());
        } else if (step instanceof ListOperation.Read read && attempt.committed()) {
          key.read(transaction, read.elements());
        }
      }
    }
    return keys.values();
  }

  private void addPipelineOrder() {
    Map<Long, Integer> latest = new HashMap<>();
    for (int transaction : tookEffect.stream().toArray()) {
      Integer previous = latest.put(history.get(transaction).connection(), transaction);
      if (previous != null) {
        graph.add(previous, transaction, DependencyKind.PIPELINE, "");
      }
    }
  }

  /** A chain of junctions, one for each answer, keeps the edges linear in the history's size. */
  private void addRealTimeOrder() {
    List<Integer> answered =
        IntStream.range(0, history.size())
            .filter(transaction -> history.get(transaction).committed())
            .boxed()
            .sorted(Comparator.comparingLong(index -> history.get(index).completedNanos()))
            .toList();
    List<Integer> sent =
        tookEffect.stream()
            .boxed()
            .sorted(Comparator.comparingLong(index -> history.get(index).invokedNanos()))
            .toList();
    int moment = graph.addJunction();
    int next = 0;
    for (int transaction : sent) {
      long sentNanos = history.get(transaction).invokedNanos();
      while (next < answered.size()
          && history.get(answered.get(next)).completedNanos() < sentNanos) {
        int later = graph.addJunction();
        graph.add(moment, later, DependencyKind.REAL_TIME, "");
        graph.add(answered.get(next++), later, DependencyKind.REAL_TIME, "");
        moment = later;
      }
      graph.add(moment, transaction, DependencyKind.REAL_TIME, "");
    }
  }

  /**
   * Γ is the longest time from a transaction's answer to the sending of one that must come before
   * it, whatever the clock says.
   */
  private OptionalLong staleness() {
    StronglyConnectedComponents components = new StronglyConnectedComponents(graph);
    if (!components.acyclic()
        || anomalies.stream().anyMatch(anomaly -> anomaly.kind() != Anomaly.Kind.LOST_APPEND)) {
      return OptionalLong.empty();
    }
    long[] notBeforeNanos = new long[graph.size()];
    Arrays.fill(notBeforeNanos, Long.MIN_VALUE);
    long worst = 0;
    for (int node : components.order()) {
      if (graph.isTransaction(node)) {
        ObservedTransaction attempt = history.get(node);
        notBeforeNanos[node] = Math.max(notBeforeNanos[node], attempt.invokedNanos());
        if (attempt.committed()) {
          worst = Math.max(worst, notBeforeNanos[node] - attempt.completedNanos());
        }
      }
      for (Edge edge = graph.firstEdge(node); edge != null; edge = edge.sibling()) {
        notBeforeNanos[edge.to()] = Math.max(notBeforeNanos[edge.to()], notBeforeNanos[node]);
      }
    }
    return OptionalLong.of(worst);
  }
}
