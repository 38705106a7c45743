package io.aloha.engine.execution;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.functor.FunctorEncoder;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.joint.JointEncoder;
import io.aloha.commands.joint.JointEncoder.Once;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.JointRouting;
import io.aloha.commands.transaction.OperationCursor;
import io.aloha.commands.transaction.Operations;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.host.Workers;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.StoredRecord;
import io.aloha.procedure.Bytes;
import io.aloha.store.ByteWindow;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Two partitions, whose exports the test delivers when it likes. With two even partitions, {b} is
 * in the first and {a} in the second.
 */
class PartitionExecutorTest {
  private static final SlotMap SLOTS = SlotMap.even(2);

  private final Operations operations = new Operations();

  private static final class Partition implements PartitionExecutor.Listener {
    final int number;
    final PartitionExecutor executor;
    final List<StoredRecord.Inputs> exported = new ArrayList<>();
    final List<ResultKind> results = new ArrayList<>();

    Partition(int number) {
      this.number = number;
      executor = new PartitionExecutor(number, Cap.ORIGIN, 1, 0, Workers.NONE, this);
    }

    @Override
    public void computed(long frontEnd, DataMessage.Computed computed) {
      results.clear();
      for (Decoder in = computed.results().decoder(); in.hasRemaining(); ) {
        results.add(ResultKind.kindOf(in.sized(new Decoder())));
      }
    }

    @Override
    public void exported(int targetPartition, StoredRecord.Inputs exports) {
      exported.add(exports);
    }

    /** Commits an epoch of one transaction. */
    void commit(long epoch, long timeMillis, EncodedTransaction transaction) {
      Encoder out = new Encoder();
      int step = 0;
      for (OperationCursor operation = new OperationCursor().over(transaction.operations());
          operation.next(); ) {
        if (Operations.isJoint(operation.address())) {
          JointRouting routing = JointRouting.resolve(step++, operation.body(), SLOTS);
          if (routing.participants().contains(number)) {
            int start = out.number(0).u16(operation.address()).beginSized();
            routing.write(out);
            Decoder body = operation.body();
            out.raw(body.array(), body.position(), body.remaining()).endSized(start);
          }
        } else if (SLOTS.partitionOf(operation.answeringSlot()) == number) {
          operation.copyTo(out.number(0));
        }
      }
      Part part = new Part(1, epoch, epoch, Versions.first(epoch), List.of(0, 1), Slice.of(out));
      executor.commit(
          new Cap(
              epoch, epoch - 1, 1, timeMillis, Cap.ORIGIN.known(), List.of(), null, Levels.NEWEST),
          List.of(part));
    }
  }

  /**
   * Runs the operations on two replicas of the first partition, of which one has the other
   * partition's exports in advance.
   */
  private Partition assertReplicasAgreeWheneverExportsArrive() {
    EncodedTransaction transaction = operations.take(EncodedTransaction.IGNORED);
    Partition other = new Partition(1);
    Partition early = new Partition(0);
    Partition late = new Partition(0);
    other.commit(1, 1, transaction);
    other.exported.forEach(early.executor::receive);
    early.commit(1, 1, transaction);
    late.commit(1, 1, transaction);
    assertThat(late.executor.backlog()).isOne();
    other.exported.forEach(late.executor::receive);
    assertThat(late.executor.backlog()).isZero();
    assertThat(late.results).isEqualTo(early.results);
    assertThat(late.executor.recomputeDigest()).isEqualTo(early.executor.recomputeDigest());
    return late;
  }

  @Test
  void paddingRunsOutAtTheSameOperationOnEveryReplica() {
    JointEncoder.rename(operations, Bytes.of("{a}"), Bytes.of("{b}0"), false);
    for (int i = 0; i < 3; i++) {
      FunctorEncoder.setRange(operations, ByteWindow.of("{b}" + i), 30_000_000, ByteWindow.of("z"));
    }
    assertThat(assertReplicasAgreeWheneverExportsArrive().results)
        .containsExactly(ResultKind.INTEGER, ResultKind.INTEGER, ResultKind.ERROR);
  }

  @Test
  void copiesOfLargeValuesRunOutAtTheSameOperationOnEveryReplica() {
    for (int i = 0; i < 2; i++) {
      FunctorEncoder.set(operations, ByteWindow.of("{b}" + i), ByteWindow.of(new byte[30_000_000]));
    }
    JointEncoder.copy(operations, Bytes.of("{a}"), Bytes.of("{b}0"), false);
    for (int i = 0; i < 5; i++) {
      JointEncoder.copy(operations, Bytes.of("{b}" + Math.min(i, 1)), Bytes.of("{b}copy"), true);
    }
    assertThat(assertReplicasAgreeWheneverExportsArrive().results)
        .containsExactly(
            ResultKind.INTEGER,
            ResultKind.INTEGER,
            ResultKind.INTEGER,
            ResultKind.INTEGER,
            ResultKind.ERROR);
  }

  @Test
  void tokenOutlastsAStallButNotItsTime() {
    FunctorEncoder.add(operations, ByteWindow.of("{b}"), 1);
    EncodedTransaction increment = operations.take(EncodedTransaction.IGNORED);
    JointEncoder.guarded(
        operations, increment, List.of(), new Once(Bytes.of("{b}token"), 1, 8_000));
    EncodedTransaction once = operations.take(EncodedTransaction.IGNORED);
    Partition partition = new Partition(0);
    partition.commit(1, 1_000, once);
    partition.commit(2, 71_000, once);
    assertThat(partition.results).containsExactly(ResultKind.REMEMBERED, ResultKind.NIL);
    partition.commit(3, 74_000, once);
    assertThat(partition.results).containsExactly(ResultKind.OK, ResultKind.INTEGER);
  }
}
