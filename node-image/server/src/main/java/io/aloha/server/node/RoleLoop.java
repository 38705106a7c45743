package io.aloha.server.node;

import static java.util.Objects.requireNonNull;

import io.aloha.engine.host.Frame;
import io.aloha.engine.host.Node;
import io.aloha.engine.host.Peer;
import io.aloha.engine.host.Route;
import io.aloha.server.network.PeerReceiver;
import io.vertx.core.Context;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Drives a role on its event loop. Netty runs tasks after the sockets' events, so a flush that is
 * queued at the first input comes after all the inputs of that turn. Once the role has thrown, it
 * gets no further call.
 */
final class RoleLoop implements Executor, PeerReceiver {
  private final Context context;
  private final Consumer<Throwable> onFailure;
  private final CompletableFuture<Void> left = new CompletableFuture<>();
  private @Nullable Node role;
  private Runnable afterFlush = () -> {};
  private boolean flushQueued;
  private boolean timerSet;
  private boolean leaving;
  private volatile boolean halted;

  RoleLoop(Context context, Consumer<Throwable> onFailure) {
    this.context = context;
    this.onFailure = onFailure;
    context.exceptionHandler(this::fail);
  }

  /** Names the role. Call it in the task that made the role, before any input can come. */
  void drive(Node node, Runnable afterEachFlush) {
    role = node;
    afterFlush = afterEachFlush;
  }

  /** Ticks from now on. Each timer is set anew, so a pause is not followed by a burst of ticks. */
  void startTicking(Runnable afterEachTick) {
    context
        .owner()
        .setTimer(
            Node.TICK_MILLIS,
            id ->
                input(
                    () -> {
                      startTicking(afterEachTick);
                      role().tick();
                      afterEachTick.run();
                    }));
  }

  /** Runs a callback as an input. Any thread may call this. */
  @Override
  public void execute(Runnable callback) {
    try {
      context.runOnContext(turn -> input(callback));
    } catch (RejectedExecutionException e) {
      halted = true;
    }
  }

  @Override
  public void receive(Peer sender, Frame frame) {
    input(() -> role().receive(sender, frame));
  }

  @Override
  public void closed(Route route, boolean refused) {
    input(() -> role().closed(route, refused));
  }

  void requestFlush() {
    if (!flushQueued && !halted) {
      flushQueued = true;
      context.runOnContext(turn -> guarded(this::flush));
    }
  }

  /**
   * Has the role ask to leave the membership, and completes when it may stop. Any thread may call
   * this.
   */
  CompletableFuture<Void> leave() {
    execute(
        () -> {
          leaving = true;
          role().leave();
        });
    return left;
  }

  /** Makes no more calls to the role. Any thread may call this. */
  void halt() {
    halted = true;
  }

  private void flush() {
    flushQueued = false;
    role().flush();
    afterFlush.run();
    if (leaving && role().mayStop()) {
      left.complete(null);
    }
    long delay = role().flushDelayMillis();
    if (delay != Long.MAX_VALUE && !timerSet) {
      timerSet = true;
      context
          .owner()
          .setTimer(
              Math.max(1, Math.min(delay, Node.TICK_MILLIS)), id -> input(() -> timerSet = false));
    }
  }

  private void input(Runnable call) {
    guarded(call);
    requestFlush();
  }

  /** Catches here, so that no caller can take the role's exception for one of its own. */
  private void guarded(Runnable call) {
    if (!halted) {
      try {
        call.run();
      } catch (Throwable e) {
        fail(e);
      }
    }
  }

  private void fail(Throwable cause) {
    if (!halted) {
      halted = true;
      onFailure.accept(cause);
    }
  }

  private Node role() {
    return requireNonNull(role);
  }
}
