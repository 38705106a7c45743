package io.aloha.engine.session.statistics;

import io.aloha.cluster.wire.Decoder;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.transaction.Database;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Results;
import io.aloha.commands.transaction.TransactionFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Asks the partitions what they hold, for INFO, which must also answer while they do not. There is
 * one question at a time, however many ask and however long the cluster is down.
 */
public final class KeyspaceCensus {
  public record Totals(long keys, long expiring, long bytes) {}

  private static final long TIMEOUT_MILLIS = 500;

  private final Database database;
  private @Nullable Round round;

  public KeyspaceCensus(Database database) {
    this.database = database;
  }

  /** Gives the totals, or nothing if the partitions take longer than half a second. */
  public void ask(ProcessInfo process, Consumer<Optional<Totals>> done) {
    if (round != null) {
      round.join(done);
      return;
    }
    Round asked = new Round();
    asked.join(done);
    process.after(TIMEOUT_MILLIS, () -> asked.tell(Optional.empty()));
    if (!asked.told) {
      round = asked;
      Operations operations = new Operations();
      FunctorEncoder.census(operations);
      database.connect().submit(operations.take(asked));
    }
  }

  private final class Round implements EncodedTransaction.Outcome {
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
    public void fail(TransactionFailure failure) {
      round = null;
      tell(Optional.empty());
    }
  }

  private static Optional<Totals> sum(Results results) {
    Totals sum = new Totals(0, 0, 0);
    boolean whole = true;
    for (int partition = 0; partition < results.partitions(); partition++) {
      Decoder result = results.next();
      if (ResultKind.kindOf(result) == ResultKind.BYTES) {
        Decoder own = ResultKind.BYTES.open(result);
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
