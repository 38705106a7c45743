package io.aloha.server.thread;

import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Named threads that do not keep the process alive. */
public final class DaemonThreads {
  private static final long IDLE_SECONDS = 60;

  private DaemonThreads() {}

  /** Makes a thread that has not been started. */
  public static Thread create(String name, Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    // A thread inherits this from its creator, and Netty's global executor, which completes the
    // closing of a Vert.x, has none. On JDK 25, Chronicle cannot unmap a file without one.
    thread.setContextClassLoader(DaemonThreads.class.getClassLoader());
    return thread;
  }

  public static void start(String name, Runnable task) {
    create(name, task).start();
  }

  public static ThreadFactory factory(String name) {
    return task -> create(name, task);
  }

  /** Starts a new thread for each task. */
  public static Executor perTask(String name) {
    return task -> start(name, task);
  }

  /**
   * Makes a pool whose threads start when they are needed and end after a minute without work. Its
   * queue has no bound, so the caller must limit what it submits.
   */
  public static ThreadPoolExecutor pool(String name, int threads) {
    ThreadPoolExecutor pool =
        new ThreadPoolExecutor(
            threads,
            threads,
            IDLE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            factory(name));
    pool.allowCoreThreadTimeOut(true);
    return pool;
  }

  /** Runs a task when the JVM shuts down. The JVM waits for it, although its thread is a daemon. */
  public static void atExit(Runnable task) {
    Runtime.getRuntime().addShutdownHook(create("shutdown", task));
  }
}
