package io.aloha.server.volume;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs a volume's blocking steps in order, and none after any step of the volume has failed. */
final class DiskThread {
  private static final long IDLE_SECONDS = 60;

  interface Step {
    void run() throws IOException;
  }

  private final ThreadPoolExecutor executor;
  private final CompletableFuture<Throwable> failure;

  DiskThread(String name, CompletableFuture<Throwable> failure) {
    this.failure = failure;
    executor =
        new ThreadPoolExecutor(
            1,
            1,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            task -> {
              Thread thread = new Thread(task, name);
              thread.setDaemon(true);
              return thread;
            },
            new ThreadPoolExecutor.DiscardPolicy());
    executor.allowCoreThreadTimeOut(true);
  }

  void submit(Step step) {
    executor.execute(
        () -> {
          try {
            if (!failure.isDone()) {
              step.run();
            }
          } catch (Throwable e) {
            failure.complete(e);
          }
        });
  }

  /** Waits for the steps submitted so far, and drops any later ones. */
  void close() {
    executor.shutdown();
    boolean interrupted = false;
    while (!executor.isTerminated()) {
      try {
        executor.awaitTermination(IDLE_SECONDS, TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        // The queues are unmapped next, which no step may live to see.
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
