package io.aloha.chaos.history;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What must come before what. The first nodes are the transactions. The rest are junctions, which
 * join many transactions to many others with few edges.
 */
final class DependencyGraph {
  /** An edge, and a link in the list of those that leave the same node. */
  record Edge(int from, int to, DependencyKind dependency, String key, @Nullable Edge sibling) {}

  private final int transactions;
  private final List<@Nullable Edge> firstEdges = new ArrayList<>();

  DependencyGraph(int transactions) {
    this.transactions = transactions;
    for (int node = 0; node < transactions; node++) {
      firstEdges.add(null);
    }
  }

  int size() {
    return firstEdges.size();
  }

  boolean isTransaction(int node) {
    return node < transactions;
  }

  int addJunction() {
    firstEdges.add(null);
    return size() - 1;
  }

  void add(int from, int to, DependencyKind dependency, String key) {
    if (from != to) {
      firstEdges.set(from, new Edge(from, to, dependency, key, firstEdges.get(from)));
    }
  }

  @Nullable Edge firstEdge(int node) {
    return firstEdges.get(node);
  }
}
