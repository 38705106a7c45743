package io.aloha.chaos.history;

import io.aloha.chaos.history.DependencyGraph.Edge;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Finds the cycle with the fewest transactions, and puts it into words. */
final class CycleFinder {
  /** One reason in a cycle, with the junctions between its two transactions left out. */
  private record Link(int from, int to, Edge firstEdge) {}

  private record Reached(int node, int transactions) {}

  private CycleFinder() {}

  static Optional<Anomaly> smallest(DependencyGraph graph, List<ObservedTransaction> history) {
    StronglyConnectedComponents components = new StronglyConnectedComponents(graph);
    if (components.acyclic()) {
      return Optional.empty();
    }
    List<Link> best = List.of();
    for (int start = 0; start < history.size() && best.size() != 2; start++) {
      int limit = best.isEmpty() ? Integer.MAX_VALUE : best.size();
      List<Link> cycle = shorterThan(limit, start, graph, components);
      best = cycle.isEmpty() ? best : cycle;
    }
    return Optional.of(new Anomaly(Anomaly.Kind.CYCLE, explain(best, history)));
  }

  /** Searches breadth first. Junctions cost nothing, so they go to the front of the queue. */
  private static List<Link> shorterThan(
      int limit, int start, DependencyGraph graph, StronglyConnectedComponents components) {
    Map<Integer, Edge> reachedBy = new HashMap<>();
    Deque<Reached> queue = new ArrayDeque<>(List.of(new Reached(start, 1)));
    while (!queue.isEmpty() && queue.getFirst().transactions() < limit) {
      Reached at = queue.removeFirst();
      for (Edge edge = graph.firstEdge(at.node()); edge != null; edge = edge.sibling()) {
        int to = edge.to();
        if (!components.together(start, to) || reachedBy.putIfAbsent(to, edge) != null) {
          continue;
        }
        if (to == start) {
          return walkBack(start, reachedBy, graph);
        } else if (graph.isTransaction(to)) {
          queue.addLast(new Reached(to, at.transactions() + 1));
        } else {
          queue.addFirst(new Reached(to, at.transactions()));
        }
      }
    }
    return List.of();
  }

  private static List<Link> walkBack(
      int start, Map<Integer, Edge> reachedBy, DependencyGraph graph) {
    List<Link> links = new ArrayList<>();
    int to = start;
    int node = start;
    do {
      Edge edge = Objects.requireNonNull(reachedBy.get(node));
      node = edge.from();
      if (graph.isTransaction(node)) {
        links.add(new Link(node, to, edge));
        to = node;
      }
    } while (node != start);
    Collections.reverse(links);
    return links;
  }

  private static String explain(List<Link> cycle, List<ObservedTransaction> history) {
    StringBuilder text = new StringBuilder("each of these must come before the next");
    for (Link link : cycle) {
      ObservedTransaction before = history.get(link.from());
      Edge edge = link.firstEdge();
      text.append("\n  ").append(before).append("\n    ");
      text.append(edge.dependency().explain(before, history.get(link.to()), edge.key()));
    }
    return text.toString();
  }
}
