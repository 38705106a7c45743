package io.aloha.server.node;

import io.aloha.engine.host.Workers;
import io.aloha.server.thread.DaemonThreads;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Lends a back end further threads. The role's thread takes lanes too, and any that no other has
 * begun, so a busy machine only makes it work alone.
 */
final class LaneWorkers implements Workers, AutoCloseable {
  /** About five times the work of waking a thread. */
  private static final int LEAST_OPERATIONS = 512;

  private final int lanes;
  private final ExecutorService threads;

  LaneWorkers(int lanes) {
    this.lanes = lanes;
    threads =
        Executors.newFixedThreadPool(
            Math.max(1, lanes - 1), DaemonThreads.factory("aloha-compute"));
  }

  @Override
  public int lanes() {
    return lanes;
  }

  @Override
  public boolean paysFor(int operations) {
    return lanes > 1 && operations >= LEAST_OPERATIONS;
  }

  @Override
  public void run(IntConsumer lane) {
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Phaser ended = new Phaser(lanes);
    Runnable work =
        () -> {
          for (int number = next.getAndIncrement();
              number < lanes;
              number = next.getAndIncrement()) {
            try {
              lane.accept(number);
            } catch (RuntimeException | Error thrown) {
              failure.compareAndSet(null, thrown);
            } finally {
              ended.arrive();
            }
          }
        };
    for (int helper = 1; helper < lanes; helper++) {
      threads.execute(work);
    }
    work.run();
    ended.awaitAdvance(0);
    if (failure.get() instanceof RuntimeException thrown) {
      throw thrown;
    } else if (failure.get() instanceof Error thrown) {
      throw thrown;
    }
  }

  @Override
  public void close() {
    threads.shutdown();
  }
}
