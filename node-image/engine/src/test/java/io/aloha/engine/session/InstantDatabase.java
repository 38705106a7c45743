package io.aloha.engine.session;

import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.functor.FunctorProcessor;
import io.aloha.commands.functor.KeySlots;
import io.aloha.commands.transaction.Database;
import io.aloha.commands.transaction.DatabaseConnection;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Results;
import io.aloha.store.Store;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Real stores that run each transaction at once, in an epoch of its own. */
final class InstantDatabase implements Database {
  private final Random seeds = new Random(1);
  private List<Store> stores = List.of();
  private SlotMap slots;
  private long epoch;

  InstantDatabase(int count) {
    reshard(count);
  }

  /** Moves every key to new stores, which have new seeds. */
  void reshard(int count) {
    List<Store> old = stores;
    slots = SlotMap.even(count);
    stores = Stream.generate(() -> new Store(seeds.nextLong())).limit(count).toList();
    for (Store store : old) {
      store.scan(
          Store.LATEST,
          0,
          (cursor, entry) -> {
            int slot = KeySlots.of(entry.key());
            byte[] key = entry.key().copy();
            Store owner = stores.get(slots.partitionOf(slot));
            owner.put(owner.key(slot, key, 0, key.length), 0, entry.value(), entry.expiryMillis());
            return true;
          });
    }
  }

  @Override
  public DatabaseConnection connect() {
    return this::run;
  }

  @Override
  public boolean saturated() {
    return false;
  }

  @Override
  public void forceRecovery(int partition, boolean confirmed, Consumer<Verdict> done) {
    done.accept(new Verdict(false, "nothing is lost"));
  }

  @Override
  public String levelRefusal(int level) {
    return "";
  }

  @Override
  public void keepReplica(String node, boolean confirmed, Consumer<Verdict> done) {
    done.accept(new Verdict(false, "no replica is disputed, so there is nothing to choose"));
  }

  @Override
  public long beginRestore(long afterVersion, Consumer<Verdict> done) {
    endRestore(0, done);
    return 0;
  }

  @Override
  public void endRestore(long attempt, Consumer<Verdict> done) {
    done.accept(new Verdict(false, NOT_RESTORING));
  }

  private void run(EncodedTransaction transaction) {
    epoch++;
    stores.forEach(store -> store.beginEpoch(epoch, 1000));
    List<FunctorProcessor> processors = stores.stream().map(FunctorProcessor::new).toList();
    Encoder out = new Encoder();
    for (Decoder in = new Decoder(transaction.operations()); in.hasRemaining(); ) {
      int address = in.u16();
      byte[] body = in.sized();
      for (int i = 0; i < stores.size(); i++) {
        if (Operations.isEverywhere(address)
            || slots.partitionOf(Operations.slotOf(address)) == i) {
          processors.get(i).compute(epoch, address, new Decoder(body), out);
        }
      }
    }
    Decoder all = new Decoder(out.take());
    transaction
        .outcome()
        .answer(
            new Results() {
              @Override
              public Decoder next() {
                return new Decoder(all.sized());
              }

              @Override
              public int partitions() {
                return stores.size();
              }
            });
  }
}
