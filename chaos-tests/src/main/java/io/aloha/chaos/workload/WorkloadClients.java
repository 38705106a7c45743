package io.aloha.chaos.workload;

import io.aloha.chaos.tool.target.TargetFrontEnd;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Runs two clients of each workload on each front end. A client never leaves its front end. */
public final class WorkloadClients implements AutoCloseable {
  /** Every key of every workload starts with this. */
  public static final String KEY_PREFIX = "chaos:";

  private static final int CLIENTS_OF_EACH = 2;
  private static final Duration SILENCE = Duration.ofMillis(400);
  private static final int MOST_LATECOMERS = 32;
  private static final Duration LAST_ANSWERS = Duration.ofSeconds(10);
  private static final Duration LAST_ERRORS = Duration.ofSeconds(70);

  private interface Task {
    void run() throws InterruptedException;
  }

  private final Supplier<List<TargetFrontEnd>> frontEnds;
  private final HistoryRecorder recorder;
  private final ListAppendWorkload listAppends;
  private final List<ChaosWorkload> workloads;
  private final List<String> names;
  private final Set<RecordingSession> sessions = ConcurrentHashMap.newKeySet();
  private final CountDownLatch stopping = new CountDownLatch(1);
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "chaos-client");
            thread.setDaemon(true);
            return thread;
          });

  public WorkloadClients(Supplier<List<TargetFrontEnd>> frontEnds, HistoryRecorder recorder) {
    this.frontEnds = frontEnds;
    this.recorder = recorder;
    names = frontEnds.get().stream().map(TargetFrontEnd::name).toList();
    ListKeyPool lists = new ListKeyPool();
    listAppends = new ListAppendWorkload(lists, recorder);
    workloads =
        List.of(
            listAppends,
            new TransferWorkload(recorder),
            new WatchedCounterWorkload(recorder),
            new RetryWorkload(lists, recorder));
  }

  public List<String> workloads() {
    return workloads.stream().map(ChaosWorkload::name).toList();
  }

  /** The names of the front ends that have clients. */
  public List<String> frontEnds() {
    return names;
  }

  /**
   * Writes the first data, and starts clients that together begin so many transactions a second.
   */
  public void start(long seed, int rate) {
    try (RecordingSession session = session("setup", names.get(0))) {
      BulkData.load(session);
      workloads.forEach(workload -> workload.open(session));
    }
    SplittableRandom seeds = new SplittableRandom(seed);
    long meanGapNanos =
        TimeUnit.SECONDS.toNanos(1) * names.size() * workloads.size() * CLIENTS_OF_EACH / rate;
    for (String frontEnd : names) {
      for (ChaosWorkload workload : workloads) {
        for (int i = 0; i < CLIENTS_OF_EACH; i++) {
          SplittableRandom random = seeds.split();
          RecordingSession session = session(workload.name(), frontEnd);
          Runnable client = workload.client(session, random);
          spawn(session, () -> repeat(client, random, meanGapNanos));
        }
      }
      SplittableRandom random = seeds.split();
      spawn(session("latecomers", frontEnd), () -> sendLatecomers(frontEnd, random));
    }
  }

  /** Stops the clients, and compares everything in the database with what they expect. */
  public void verify() throws InterruptedException {
    stopping.countDown();
    threads.shutdown();
    if (!threads.awaitTermination(LAST_ANSWERS.toSeconds(), TimeUnit.SECONDS)) {
      sessions.forEach(RecordingSession::close);
      if (!threads.awaitTermination(LAST_ERRORS.toSeconds(), TimeUnit.SECONDS)) {
        throw new IllegalStateException("some clients did not stop");
      }
    }
    try (RecordingSession session = session("final reads", names.get(0))) {
      workloads.forEach(workload -> workload.verify(session));
      BulkData.verify(session, recorder);
    }
  }

  /** Hangs up, and says whether every request has ended and is in the history. */
  public boolean abort() throws InterruptedException {
    close();
    return threads.awaitTermination(LAST_ANSWERS.toSeconds(), TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    stopping.countDown();
    threads.shutdown();
    sessions.forEach(RecordingSession::close);
  }

  private void repeat(Runnable client, SplittableRandom random, long meanGapNanos)
      throws InterruptedException {
    long dueNanos = recorder.nowNanos();
    while (!stopping.await(dueNanos - recorder.nowNanos(), TimeUnit.NANOSECONDS)) {
      dueNanos = recorder.nowNanos() + random.nextLong(2 * meanGapNanos + 1);
      client.run();
    }
  }

  /**
   * The clients of a frozen or cut-off front end all wait for requests that they sent before, and
   * an old answer to those is no fault. Only a read that is sent after the others have moved on can
   * show that it serves stale data, so such reads keep coming, each on a new connection.
   */
  private void sendLatecomers(String frontEnd, SplittableRandom random)
      throws InterruptedException {
    Semaphore room = new Semaphore(MOST_LATECOMERS);
    while (!stopping.await(SILENCE.toNanos(), TimeUnit.NANOSECONDS)) {
      if (recorder.silenceNanos(frontEnd) > SILENCE.toNanos() && room.tryAcquire()) {
        RecordingSession session = session("latecomers", frontEnd);
        SplittableRandom own = random.split();
        spawn(
            session,
            () -> {
              listAppends.look(session, own);
              room.release();
            });
      }
    }
  }

  private RecordingSession session(String workload, String frontEnd) {
    return new RecordingSession(workload, frontEnd, frontEnds, recorder);
  }

  private void spawn(RecordingSession session, Task task) {
    sessions.add(session);
    try {
      threads.execute(
          () -> {
            try (session) {
              task.run();
            } catch (InterruptedException | RuntimeException e) {
              recorder.violated("a client could not go on: " + e);
            } finally {
              sessions.remove(session);
            }
          });
    } catch (RejectedExecutionException stopped) {
      sessions.remove(session);
    }
  }
}
