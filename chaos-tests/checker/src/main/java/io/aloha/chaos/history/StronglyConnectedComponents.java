package io.aloha.chaos.history;

import io.aloha.chaos.history.DependencyGraph.Edge;
import org.jspecify.annotations.Nullable;

/** A graph's strongly connected components, by Tarjan's algorithm without recursion. */
final class StronglyConnectedComponents {
  private final DependencyGraph graph;
  private final int[] visit;
  private final int[] lowest;
  private final int[] component;
  private final int[] open;
  private final int[] path;
  private final @Nullable Edge[] unexplored;
  private final int[] order;
  private int visited;
  private int openCount;
  private int unordered;
  private int count;

  StronglyConnectedComponents(DependencyGraph graph) {
    this.graph = graph;
    int size = graph.size();
    visit = new int[size];
    lowest = new int[size];
    component = new int[size];
    open = new int[size];
    path = new int[size];
    unexplored = new Edge[size];
    order = new int[size];
    unordered = size;
    for (int root = 0; root < size; root++) {
      if (visit[root] == 0) {
        explore(root);
      }
    }
  }

  boolean acyclic() {
    return count == graph.size();
  }

  boolean together(int one, int other) {
    return component[one] == component[other];
  }

  /** Every node; if the graph is acyclic, each comes before all that it leads to. */
  int[] order() {
    return order;
  }

  private void explore(int root) {
    int depth = 0;
    path[0] = enter(root);
    while (depth >= 0) {
      int node = path[depth];
      Edge edge = unexplored[node];
      if (edge == null) {
        leave(node);
        if (--depth >= 0) {
          lowest[path[depth]] = Math.min(lowest[path[depth]], lowest[node]);
        }
        continue;
      }
      unexplored[node] = edge.sibling();
      if (visit[edge.to()] == 0) {
        path[++depth] = enter(edge.to());
      } else if (component[edge.to()] == 0) {
        lowest[node] = Math.min(lowest[node], visit[edge.to()]);
      }
    }
  }

  private int enter(int node) {
    visit[node] = ++visited;
    lowest[node] = visited;
    open[openCount++] = node;
    unexplored[node] = graph.firstEdge(node);
    return node;
  }

  private void leave(int node) {
    if (lowest[node] == visit[node]) {
      count++;
      int member;
      do {
        member = open[--openCount];
        component[member] = count;
        order[--unordered] = member;
      } while (member != node);
    }
  }
}
