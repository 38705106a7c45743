package io.aloha.server.node;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Component;
import io.aloha.server.network.InProcessNetwork;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Any number of nodes in this process. They talk to each other without sockets. Thread-safe. */
public final class NodeGroup implements AutoCloseable {
  /** The back ends' share of the heap for data. Messages and the collector need the rest. */
  private static final int DATA_PERCENT_OF_HEAP = 50;

  private static final long DRAIN_SECONDS = 6;

  private static final long HANDOVER_SECONDS = 3;

  /** A replay cannot be interrupted. A process that ends during one does not wait longer. */
  private static final long EXIT_SECONDS = 2;

  private static final long RELEASE_SECONDS = 60;

  private final Consumer<String> log;
  private final InProcessNetwork inProcess = new InProcessNetwork();
  private final CompletableFuture<String> failure = new CompletableFuture<>();
  private final Map<String, RunningNode> nodes = new LinkedHashMap<>();
  private boolean closed;

  /** Makes an empty group, whose nodes hand their log lines to {@code log} from any thread. */
  public NodeGroup(Consumer<String> log) {
    this.log = log;
  }

  /**
   * Starts nodes, and returns once they all listen. Each new back end gets an equal part of the
   * heap with those that run already.
   *
   * @throws HaltException with one line for people, if one cannot start. None of them runs then.
   */
  public void start(List<NodeOptions> wanted) {
    start(wanted, 1);
  }

  /** The same for nodes that may each keep that many threads busy. */
  void start(List<NodeOptions> wanted, int threads) {
    List<RunningNode> added = new ArrayList<>();
    try {
      launch(wanted, threads, added);
      added.forEach(node -> node.started().join());
      for (RunningNode node : added) {
        if (node.failure().isDone()) {
          throw new HaltException(node.failure().join());
        }
      }
    } catch (RuntimeException e) {
      stop(added, false, RELEASE_SECONDS);
      throw e;
    }
    for (RunningNode node : added) {
      var unused = node.failure().thenAccept(failure::complete);
    }
  }

  /** Stops a node, if it runs, and frees its ports and its folder. */
  public void stop(String name) {
    RunningNode node;
    synchronized (this) {
      node = nodes.get(name);
    }
    stop(node == null ? List.of() : List.of(node), false, RELEASE_SECONDS);
  }

  /** Completes with one line when a node has failed. The process must then exit non-zero. */
  public CompletableFuture<String> failure() {
    return failure;
  }

  /** Stops every node, once the front ends have answered what they had read. */
  @Override
  public void close() {
    stop(shut(), false, RELEASE_SECONDS);
  }

  /**
   * Like {@link #close} for a process that is ending, which frees whatever is still held.
   *
   * @param handOver the cluster goes on, so the nodes first have their peers take over
   */
  void closeAtExit(boolean handOver) {
    stop(shut(), handOver, EXIT_SECONDS);
  }

  private synchronized List<RunningNode> shut() {
    closed = true;
    return List.copyOf(nodes.values());
  }

  private synchronized void launch(List<NodeOptions> wanted, int threads, List<RunningNode> added) {
    if (closed) {
      throw new HaltException("no node can start, as the process is ending");
    }
    long backEnds =
        Stream.concat(wanted.stream(), nodes.values().stream().map(RunningNode::options))
            .filter(options -> options.component() == Component.BACKEND)
            .count();
    long dataBytes = Runtime.getRuntime().maxMemory() / 100 * DATA_PERCENT_OF_HEAP;
    for (NodeOptions options : wanted) {
      if (nodes.containsKey(options.name())) {
        throw new HaltException("a node named " + options.name() + " runs already");
      }
      RunningNode node = new RunningNode(options, threads, log);
      nodes.put(options.name(), node);
      added.add(node);
      node.start(inProcess, dataBytes / Math.max(backEnds, 1));
    }
  }

  private void stop(List<RunningNode> ending, boolean handOver, long releaseSeconds) {
    await(ending, RunningNode::drain, DRAIN_SECONDS);
    if (handOver) {
      await(ending, RunningNode::leave, HANDOVER_SECONDS);
    }
    // All at once, so that none takes another's going for a failure.
    ending.forEach(RunningNode::halt);
    await(ending, RunningNode::close, releaseSeconds);
    synchronized (this) {
      nodes.values().removeAll(ending);
    }
  }

  private void await(
      Collection<RunningNode> ending,
      Function<RunningNode, CompletableFuture<Void>> step,
      long seconds) {
    CompletableFuture.allOf(ending.stream().map(step).toArray(CompletableFuture<?>[]::new))
        .exceptionally(
            problem -> {
              new NodeLog("aloha", log)
                  .warn("a node did not stop cleanly: " + problem.getMessage());
              return null;
            })
        .completeOnTimeout(null, seconds, TimeUnit.SECONDS)
        .join();
  }
}
