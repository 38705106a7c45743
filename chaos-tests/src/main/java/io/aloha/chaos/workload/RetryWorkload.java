package io.aloha.chaos.workload;

import io.aloha.chaos.history.ObservedTransaction;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;

/**
 * List-append transactions under {@code ALOHA.ONCE}, sent again through any front end until their
 * outcome is known. One that ran twice shows to the checker as a duplicate. So that retries are
 * common, clients also hang up before the reply, and repeat what was already answered.
 */
final class RetryWorkload implements ChaosWorkload {
  private static final Duration TOKEN_LIFE = Duration.ofMinutes(5);

  /** With one reply timeout added, this is still well inside the token's life. */
  private static final Duration PERSISTENCE = Duration.ofMinutes(2);

  private final ListKeyPool lists;
  private final HistoryRecorder recorder;

  RetryWorkload(ListKeyPool lists, HistoryRecorder recorder) {
    this.lists = lists;
    this.recorder = recorder;
  }

  @Override
  public String name() {
    return "retries";
  }

  @Override
  public Runnable client(RecordingSession session, RandomGenerator random) {
    return () -> {
      ListTransaction transaction =
          new ListTransaction(recorder.nextId(), lists.draw(random, true));
      recorder.record(run(transaction, session, random));
      lists.release(transaction.steps());
    };
  }

  private ObservedTransaction run(
      ListTransaction transaction, RecordingSession home, RandomGenerator random) {
    String token = WorkloadClients.KEY_PREFIX + transaction.id();
    WorkloadRequest request =
        transaction
            .request()
            .after(List.of("ALOHA.ONCE", token, "EX", Long.toString(TOKEN_LIFE.toSeconds())));
    WorkloadReply first = random.nextInt(32) == 0 ? home.abandon(request) : home.send(request);
    long sentNanos = first.operation().sentNanos();
    WorkloadReply reply = first;
    // A retry that did not run says nothing of the attempts before it.
    while (reply.unknown() && !home.isClosed() && isRecent(sentNanos)) {
      WorkloadReply retry =
          random.nextBoolean() ? home.send(request) : sendElsewhere(home, request);
      reply = retry.committed() ? retry : reply;
    }
    if (reply.committed() && random.nextInt(8) == 0 && isRecent(sentNanos)) {
      WorkloadReply again = home.send(request);
      if (again.committed() && !Objects.equals(again.value(), reply.value())) {
        recorder.violated(
            "token %s was answered with %s, and then with %s"
                .formatted(token, reply.value(), again.value()));
      }
    }
    return transaction.attempt(-transaction.id(), sentNanos, reply);
  }

  private boolean isRecent(long sentNanos) {
    return recorder.nowNanos() - sentNanos < PERSISTENCE.toNanos();
  }

  private static WorkloadReply sendElsewhere(RecordingSession home, WorkloadRequest request) {
    try (RecordingSession other = home.elsewhere()) {
      return other.send(request);
    }
  }
}
