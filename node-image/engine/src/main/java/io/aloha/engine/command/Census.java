package io.aloha.engine.command;

import io.aloha.engine.functor.Functors;
import io.aloha.engine.functor.Result;
import io.aloha.engine.transaction.Failure;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.transaction.Transaction;
import io.aloha.engine.wire.Decoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Asks the partitions what they hold, for INFO, which must also answer while they do not. There is
 * one question at a time, however many ask and however long the cluster is down.
 */
final class Census {
  record Totals(long keys, long expiring, long bytes) {}

  private static final long PATIENCE_MILLIS = 500;

  private final Sessions shared;
  private @Nullable Round round;

  Census(Sessions shared) {
    this.shared = shared;
  }

  /** Gives the totals, or soon nothing. */
  void ask(Consumer<Optional<Totals>> done) {
    if (round != null) {
      round.join(done);
      return;
    }
    Round asked = new Round();
    asked.join(done);
    shared.surroundings.after(PATIENCE_MILLIS, () -> asked.tell(Optional.empty()));
    if (!asked.told) {
      round = asked;
      Operations operations = new Operations();
      Functors.census(operations);
      shared.database.connect().submit(operations.take(asked));
    }
  }

  private final class Round implements Transaction.Outcome {
    private final List<Consumer<Optional<Totals>>> waiting = new ArrayList<>();
    private boolean told;

    void join(Consumer<Optional<Totals>> done) {
      if (told) {
        done.accept(Optional.empty());
      } else {
        waiting.add(done);
      }
    }

    void tell(Optional<Totals> totals) {
      told = true;
      waiting.forEach(done -> done.accept(totals));
      waiting.clear();
    }

    @Override
    public void answer(Results results) {
      round = null;
      tell(sum(results));
    }

    @Override
    public void fail(Failure failure) {
      round = null;
      tell(Optional.empty());
    }
  }

  private static Optional<Totals> sum(Results results) {
    Totals sum = new Totals(0, 0, 0);
    boolean whole = true;
    for (int partition = 0; partition < results.partitions(); partition++) {
      Decoder result = results.next();
      if (Result.kindOf(result) == Result.BYTES) {
        Decoder own = Result.BYTES.open(result);
        sum =
            new Totals(
                sum.keys + own.number(), sum.expiring + own.number(), sum.bytes + own.number());
      } else {
        whole = false;
      }
    }
    return whole ? Optional.of(sum) : Optional.empty();
  }
}
