package io.aloha.server.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.OperationCursor;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.execution.PartitionExecutor;
import io.aloha.engine.host.Workers;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.StoredRecord;
import io.aloha.store.ByteWindow;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LaneWorkersTest {
  private static final int KEYS = 3_000;
  private static final int EPOCHS = 30;

  private final LaneWorkers workers = new LaneWorkers(4);

  @AfterEach
  void close() {
    workers.close();
  }

  @Test
  void lanesRunAtOnce() {
    CountDownLatch all = new CountDownLatch(workers.lanes());
    Set<Thread> threads = ConcurrentHashMap.newKeySet();

    workers.run(
        lane -> {
          threads.add(Thread.currentThread());
          all.countDown();
          await().until(() -> all.getCount() == 0);
        });

    assertThat(threads).hasSize(4).contains(Thread.currentThread());
  }

  @Test
  void failureOfOneLaneIsThrownOnceAllHaveEnded() {
    AtomicInteger ended = new AtomicInteger();

    assertThatThrownBy(
            () ->
                workers.run(
                    lane -> {
                      if (lane == 1) {
                        throw new IllegalStateException("lane 1");
                      }
                      ended.incrementAndGet();
                    }))
        .hasMessage("lane 1");
    assertThat(ended).hasValue(3);
  }

  @Test
  void fourThreadsComputeAndReadWhatOneDoes() {
    List<String> alone = outputsWith(Workers.NONE);

    assertThat(alone).hasSize(3 * EPOCHS);
    assertThat(outputsWith(workers)).isEqualTo(alone);
  }

  /** Each epoch's results, a read of the epoch before it, and the data's digest. */
  private static List<String> outputsWith(Workers workers) {
    List<String> outputs = new ArrayList<>();
    PartitionExecutor executor =
        new PartitionExecutor(
            0,
            Cap.ORIGIN,
            1,
            0,
            workers,
            new PartitionExecutor.Listener() {
              @Override
              public void computed(long frontEnd, DataMessage.Computed computed) {
                outputs.add(checksum(computed.results()));
              }

              @Override
              public void exported(int targetPartition, StoredRecord.Inputs exports) {
                throw new AssertionError("one partition exports nothing");
              }
            });
    Random random = new Random(1);
    for (long epoch = 1; epoch <= EPOCHS; epoch++) {
      Operations writes = new Operations();
      Operations reads = new Operations();
      for (int i = 0; i < KEYS; i++) {
        addWrite(writes, random, epoch % 2 == 0);
        FunctorEncoder.get(reads, key(random));
      }
      Encoder stamped = new Encoder();
      for (OperationCursor each =
              new OperationCursor().over(writes.take(EncodedTransaction.IGNORED).operations());
          each.next(); ) {
        each.copyTo(stamped.number(random.nextInt(2)));
      }
      executor.commit(
          new Cap(epoch, epoch - 1, 1, epoch, Cap.ORIGIN.known(), List.of(), null, Levels.NEWEST),
          List.of(new Part(1, epoch, epoch, Versions.first(epoch), List.of(0), Slice.of(stamped))));
      Slice gets = Slice.of(reads.take(EncodedTransaction.IGNORED).operations());
      outputs.add(
          checksum(executor.read(new DataMessage.Read(epoch, epoch - 1, epoch, gets)).results()));
      outputs.add(Long.toString(executor.recomputeDigest()));
    }
    return outputs;
  }

  private static void addWrite(Operations to, Random random, boolean appending) {
    var number = ByteWindow.of(Integer.toString(random.nextInt(1_000)));
    switch (random.nextInt(4)) {
      case 0 -> FunctorEncoder.set(to, key(random), number);
      case 1 -> FunctorEncoder.add(to, key(random), random.nextInt(100));
      case 2 -> FunctorEncoder.delete(to, key(random));
      default -> {
        if (appending) {
          FunctorEncoder.append(to, key(random), number);
        } else {
          FunctorEncoder.getAndDelete(to, key(random));
        }
      }
    }
  }

  private static ByteWindow key(Random random) {
    return ByteWindow.of("key" + random.nextInt(KEYS));
  }

  private static String checksum(Slice bytes) {
    CRC32C crc = new CRC32C();
    crc.update(bytes.array(), bytes.offset(), bytes.length());
    return bytes + ": " + crc.getValue();
  }
}
