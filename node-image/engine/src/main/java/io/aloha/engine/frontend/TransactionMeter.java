package io.aloha.engine.frontend;

import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.host.Meters;
import org.jspecify.annotations.Nullable;

/**
 * Counts and times transactions for the meters. Those of one turn share one reading of the clock
 * and are reported together, so each costs a comparison and an increment.
 */
final class TransactionMeter {
  private final Meters meters;
  private boolean turnTimed;
  private long turnAt;
  private long arrivedAt;
  private @Nullable TransactionFailure failure;
  private int reads;
  private int writes;

  TransactionMeter(Meters meters) {
    this.meters = meters;
  }

  /** The moment at which this turn's first transaction arrived. */
  long arrival() {
    if (!turnTimed) {
      turnTimed = true;
      turnAt = meters.now();
    }
    return turnAt;
  }

  void ended(PendingRequest request, @Nullable TransactionFailure outcome) {
    if (request.arrivedAt != arrivedAt || outcome != failure) {
      report();
      arrivedAt = request.arrivedAt;
      failure = outcome;
    }
    if (request.transaction.effect().writes()) {
      writes++;
    } else {
      reads++;
    }
  }

  void endTurn() {
    turnTimed = false;
    report();
  }

  private void report() {
    if (reads > 0) {
      meters.ended(reads, false, failure, arrivedAt);
    }
    if (writes > 0) {
      meters.ended(writes, true, failure, arrivedAt);
    }
    reads = 0;
    writes = 0;
  }
}
