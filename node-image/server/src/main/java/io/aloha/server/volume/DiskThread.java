package io.aloha.server.volume;

import io.aloha.server.thread.DaemonThreads;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Runs a volume's blocking steps in order, and none after any step of the volume has failed. */
final class DiskThread {

  interface Step {
    void run() throws IOException;
  }

  private final ThreadPoolExecutor executor;
  private final CompletableFuture<Throwable> failure;

  DiskThread(String name, CompletableFuture<Throwable> failure) {
    this.failure = failure;
    executor = DaemonThreads.pool(name, 1);
    executor.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
  }

  void submit(Step step) {
    executor.execute(
        () -> {
          try {
            // A failed sync may have dropped the pages, and a second one would then report success.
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
        executor.awaitTermination(1, TimeUnit.MINUTES);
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
