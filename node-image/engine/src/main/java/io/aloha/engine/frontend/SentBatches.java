package io.aloha.engine.frontend;

import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.host.Meters;
import io.aloha.engine.host.Meters.Stage;
import io.aloha.engine.message.DataMessage;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;

/**
 * The batches that a front end has sent under one identity and not yet answered. They outlast
 * membership versions.
 */
final class SentBatches {
  private record Batch(long number, long epoch, BatchResults answers) {}

  private final TreeMap<Long, Batch> unanswered = new TreeMap<>();
  private final Meters meters;
  private long lastNumber;
  private long committed;
  private long lastAbandoned;

  SentBatches(Meters meters) {
    this.meters = meters;
  }

  long lastNumber() {
    return lastNumber;
  }

  /** Takes in a batch, and returns its number. */
  long add(long epoch, BatchResults answers) {
    end(Stage.QUEUE, answers);
    unanswered.put(++lastNumber, new Batch(lastNumber, epoch, answers));
    return lastNumber;
  }

  void computed(int partition, DataMessage.Computed computed) {
    Batch batch = unanswered.get(computed.batch());
    if (batch != null && batch.epoch() == computed.epoch()) {
      batch.answers().put(partition, computed.results());
      answerReady();
    }
  }

  void committed(long epoch) {
    for (Batch batch : unanswered.values()) {
      if (batch.epoch() > epoch) {
        break;
      } else if (batch.epoch() > committed) {
        end(Stage.COMMIT, batch.answers());
      }
    }
    committed = epoch;
    answerReady();
  }

  private void end(Stage stage, BatchResults answers) {
    answers.stageAt = meters.took(stage, answers.stageAt);
  }

  private void answerReady() {
    while (!unanswered.isEmpty()) {
      Batch batch = unanswered.firstEntry().getValue();
      // Answering only at commit is what makes a write durable, and later reads see it.
      if (batch.epoch() > committed || !batch.answers().isComplete()) {
        return;
      }
      unanswered.remove(batch.number());
      end(Stage.COMPUTE, batch.answers());
      batch.answers().takeRequests().forEach(batch.answers()::answer);
    }
  }

  /** Numbers on from {@code lastKept}, and returns the requests of the later batches. */
  List<PendingRequest> cutAfter(long lastKept) {
    long lastAnswered = unanswered.isEmpty() ? lastNumber : unanswered.firstKey() - 1;
    if (lastKept < lastAnswered || lastKept > lastNumber) {
      throw new IllegalStateException(
          "batches are kept through "
              + lastKept
              + ", but were answered through "
              + lastAnswered
              + " and sent through "
              + lastNumber);
    }
    Collection<Batch> cut = unanswered.tailMap(lastKept, false).values();
    List<PendingRequest> requests =
        cut.stream().flatMap(batch -> batch.answers().takeRequests().stream()).toList();
    cut.clear();
    lastNumber = lastKept;
    lastAbandoned = Math.min(lastAbandoned, lastKept);
    return requests;
  }

  /**
   * Tells the clients that nobody knows. The batches still go through the protocol, but are not run
   * again if cut.
   */
  void abandon() {
    lastAbandoned = lastNumber;
    for (Batch batch : unanswered.values()) {
      batch
          .answers()
          .takeRequests()
          .forEach(request -> request.connection.fail(request, TransactionFailure.UNKNOWN));
    }
  }

  /** Whether a batch whose clients were told that nobody knows may still take effect. */
  boolean hasAbandoned() {
    return !unanswered.isEmpty() && unanswered.firstKey() <= lastAbandoned;
  }

  /** The newest epoch through which no result is awaited. */
  long answeredThrough() {
    return unanswered.isEmpty() ? Long.MAX_VALUE : unanswered.firstEntry().getValue().epoch() - 1;
  }
}
