package io.aloha.engine.command;

import io.aloha.engine.functor.Processor;
import io.aloha.engine.functor.Slots;
import io.aloha.engine.membership.SlotMap;
import io.aloha.engine.store.Store;
import io.aloha.engine.transaction.Client;
import io.aloha.engine.transaction.Database;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.Results;
import io.aloha.engine.transaction.Transaction;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Real stores that run each transaction at once, in an epoch of its own. */
final class Partitions implements Database {
  private final Random seeds = new Random(1);
  private List<Store> stores = List.of();
  private SlotMap slots;
  private long epoch;

  Partitions(int count) {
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
            int slot = Slots.of(entry.key());
            byte[] key = entry.key().copy();
            Store owner = stores.get(slots.partitionOf(slot));
            owner.put(owner.key(slot, key, 0, key.length), 0, entry.value(), entry.expiryMillis());
            return true;
          });
    }
  }

  @Override
  public Client connect() {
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
  public long beginRestore(long afterVersion, Consumer<Verdict> done) {
    endRestore(0, done);
    return 0;
  }

  @Override
  public void endRestore(long attempt, Consumer<Verdict> done) {
    done.accept(new Verdict(false, NOT_RESTORING));
  }

  private void run(Transaction transaction) {
    epoch++;
    stores.forEach(store -> store.beginEpoch(epoch, 1000));
    List<Processor> processors = stores.stream().map(Processor::new).toList();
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
