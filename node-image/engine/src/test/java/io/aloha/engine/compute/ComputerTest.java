package io.aloha.engine.compute;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.functor.Functors;
import io.aloha.engine.functor.Result;
import io.aloha.engine.host.Workers;
import io.aloha.engine.joint.JointFunctors;
import io.aloha.engine.joint.JointFunctors.Once;
import io.aloha.engine.membership.SlotMap;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.DataMessage;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.Stored;
import io.aloha.engine.store.Slice;
import io.aloha.engine.transaction.OperationCursor;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.transaction.Routing;
import io.aloha.engine.transaction.Transaction;
import io.aloha.engine.transaction.Versions;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.procedure.Bytes;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/**
 * Two partitions, whose exports the test delivers when it likes. With two even partitions, {b} is
 * in the first and {a} in the second.
 */
class ComputerTest {
  private static final SlotMap SLOTS = SlotMap.even(2);

  private final Operations operations = new Operations();

  private static final class Partition implements Computer.Listener {
    final int number;
    final Computer computer;
    final List<Stored.Inputs> exported = new ArrayList<>();
    final List<Result> results = new ArrayList<>();

    Partition(int number) {
      this.number = number;
      computer = new Computer(number, Cap.ORIGIN, 1, 0, Workers.NONE, this);
    }

    @Override
    public void computed(long frontEnd, DataMessage.Computed computed) {
      results.clear();
      for (Decoder in = computed.results().decoder(); in.hasRemaining(); ) {
        results.add(Result.kindOf(in.sized(new Decoder())));
      }
    }

    @Override
    public void exported(int targetPartition, Stored.Inputs exports) {
      exported.add(exports);
    }

    /** Commits an epoch of one transaction. */
    void commit(long epoch, long timeMillis, Transaction transaction) {
      Encoder out = new Encoder();
      int step = 0;
      for (OperationCursor operation = new OperationCursor().over(transaction.operations());
          operation.next(); ) {
        if (Operations.isJoint(operation.address())) {
          Routing routing = Routing.resolve(step++, operation.body(), SLOTS);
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
      Part part =
          new Part(
              1,
              epoch,
              epoch,
              Versions.first(epoch),
              List.of(0, 1),
              io.aloha.engine.wire.Slice.of(out));
      computer.commit(
          new Cap(epoch, epoch - 1, 1, timeMillis, Cap.ORIGIN.known(), List.of(), null),
          List.of(part));
    }
  }

  /**
   * Runs the operations on two replicas of the first partition, of which one has the other
   * partition's exports in advance.
   */
  private Partition assertReplicasAgreeWheneverExportsArrive() {
    Transaction transaction = operations.take(Transaction.IGNORED);
    Partition other = new Partition(1);
    Partition early = new Partition(0);
    Partition late = new Partition(0);
    other.commit(1, 1, transaction);
    other.exported.forEach(early.computer::receive);
    early.commit(1, 1, transaction);
    late.commit(1, 1, transaction);
    assertThat(late.computer.backlog()).isOne();
    other.exported.forEach(late.computer::receive);
    assertThat(late.computer.backlog()).isZero();
    assertThat(late.results).isEqualTo(early.results);
    assertThat(late.computer.digest()).isEqualTo(early.computer.digest());
    return late;
  }

  @Test
  void paddingRunsOutAtTheSameOperationOnEveryReplica() {
    JointFunctors.rename(operations, Bytes.of("{a}"), Bytes.of("{b}0"), false);
    for (int i = 0; i < 3; i++) {
      Functors.setRange(operations, Slice.of("{b}" + i), 30_000_000, Slice.of("z"));
    }
    assertThat(assertReplicasAgreeWheneverExportsArrive().results)
        .containsExactly(Result.INTEGER, Result.INTEGER, Result.ERROR);
  }

  @Test
  void copiesOfLargeValuesRunOutAtTheSameOperationOnEveryReplica() {
    for (int i = 0; i < 2; i++) {
      Functors.set(operations, Slice.of("{b}" + i), Slice.of(new byte[30_000_000]));
    }
    JointFunctors.copy(operations, Bytes.of("{a}"), Bytes.of("{b}0"), false);
    for (int i = 0; i < 5; i++) {
      JointFunctors.copy(operations, Bytes.of("{b}" + Math.min(i, 1)), Bytes.of("{b}copy"), true);
    }
    assertThat(assertReplicasAgreeWheneverExportsArrive().results)
        .containsExactly(
            Result.INTEGER, Result.INTEGER, Result.INTEGER, Result.INTEGER, Result.ERROR);
  }

  @Test
  void tokenOutlastsAStallButNotItsTime() {
    Functors.add(operations, Slice.of("{b}"), 1);
    Transaction increment = operations.take(Transaction.IGNORED);
    JointFunctors.guarded(
        operations, increment, List.of(), new Once(Bytes.of("{b}token"), 1, 8_000));
    Transaction once = operations.take(Transaction.IGNORED);
    Partition partition = new Partition(0);
    partition.commit(1, 1_000, once);
    partition.commit(2, 71_000, once);
    assertThat(partition.results).containsExactly(Result.REMEMBERED, Result.NIL);
    partition.commit(3, 74_000, once);
    assertThat(partition.results).containsExactly(Result.OK, Result.INTEGER);
  }
}
