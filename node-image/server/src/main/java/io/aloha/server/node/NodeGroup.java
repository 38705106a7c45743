package io.aloha.server.node;

import io.aloha.engine.host.HaltException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Any number of nodes in this process. They talk to each other without sockets. */
public final class NodeGroup implements AutoCloseable {
  private final Consumer<String> log;
  private final CompletableFuture<String> failure = new CompletableFuture<>();

  /** Makes an empty group, whose nodes hand their log lines to {@code log} from any thread. */
  public NodeGroup(Consumer<String> log) {
    this.log = log;
  }

  /**
   * Starts nodes, and returns once they all listen.
   *
   * @throws HaltException with one line for people, if one cannot start
   */
  public void start(List<NodeOptions> nodes) {
    if (!nodes.isEmpty()) {
      throw new HaltException("this build has no roles yet");
    }
  }

  /** Stops a node, if it runs, and frees its ports and its folder. */
  public void stop(String name) {
    log.accept(name + " is not running");
  }

  /** Completes with one line when a node has failed. The process must then exit non-zero. */
  public CompletableFuture<String> failure() {
    return failure;
  }

  /** Stops every node, front ends first. */
  @Override
  public void close() {
    failure.cancel(false);
  }
}
