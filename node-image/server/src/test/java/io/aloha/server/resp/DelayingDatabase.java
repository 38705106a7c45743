package io.aloha.server.resp;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.functor.FunctorProcessor;
import io.aloha.commands.transaction.Database;
import io.aloha.commands.transaction.DatabaseConnection;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Results;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.store.Store;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

/** One real store. It answers at each flush, newest first, unless a test holds the answers back. */
final class DelayingDatabase implements Database {
  volatile boolean holding;
  volatile boolean saturated;
  volatile TransactionFailure failure;
  volatile int submitted;

  private final Store store = new Store(1);
  private final FunctorProcessor processor = new FunctorProcessor(store);
  private final List<Runnable> answers = new ArrayList<>();
  private long epoch;

  @Override
  public DatabaseConnection connect() {
    return this::submit;
  }

  @Override
  public boolean saturated() {
    return saturated;
  }

  @Override
  public void forceRecovery(int partition, boolean confirmed, Consumer<Verdict> done) {
    answers.add(() -> done.accept(new Verdict(partition == 0, "forced:\r\n" + confirmed)));
  }

  @Override
  public String levelRefusal(int level) {
    return "";
  }

  @Override
  public void keepReplica(String node, boolean confirmed, Consumer<Verdict> done) {
    answers.add(() -> done.accept(new Verdict(confirmed, node)));
  }

  @Override
  public long beginRestore(long afterVersion, Consumer<Verdict> done) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void endRestore(long attempt, Consumer<Verdict> done) {
    throw new UnsupportedOperationException();
  }

  void flush() {
    if (!holding) {
      Collections.reverse(answers);
      answers.forEach(Runnable::run);
      answers.clear();
    }
  }

  private void submit(EncodedTransaction transaction) {
    submitted = (int) ++epoch;
    if (failure != null) {
      transaction.outcome().fail(failure);
      return;
    }
    store.beginEpoch(epoch, System.currentTimeMillis());
    Encoder results = new Encoder();
    Decoder operations = new Decoder(transaction.operations());
    while (operations.hasRemaining()) {
      processor.compute(epoch, operations.u16(), operations.sized(new Decoder()), results);
    }
    store.collect(epoch);
    answers.add(() -> transaction.outcome().answer(new Computed(new Decoder(results.take()), 1)));
  }

  private record Computed(Decoder all, int partitions) implements Results {
    @Override
    public Decoder next() {
      return all.sized(new Decoder());
    }
  }
}
