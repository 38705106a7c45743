package io.aloha.engine.execution;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.functor.FunctorProcessor;
import io.aloha.commands.functor.ResultWriter;
import io.aloha.commands.functor.SystemFunctors;
import io.aloha.commands.joint.ExportKind;
import io.aloha.commands.joint.GuardState;
import io.aloha.commands.joint.JointOperation;
import io.aloha.commands.joint.JointProcessor;
import io.aloha.commands.transaction.Operations;
import io.aloha.engine.message.Part;
import io.aloha.engine.partition.ExportExchange;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Computes one epoch, as far as the inputs allow. It cannot deadlock: every partition orders the
 * operations alike, and the earliest unfinished one waits for nothing but exports that are already
 * due.
 */
final class EpochSchedule {
  private final int partition;
  private final LocalEvaluator evaluator;
  private final JointProcessor joints;
  private final ExportExchange exchange;

  private final List<PartResults> outputs;
  private final KeyQueues queues = new KeyQueues();
  private final ExportBudget budget = new ExportBudget();
  private final Map<ExportExchange.Id, PendingOperation> awaitingInputs = new LinkedHashMap<>();
  private final Decoder operations = new Decoder();
  private final Decoder body = new Decoder();
  private final ResultWriter answer = new ResultWriter();
  private int partIndex = -1;

  private long version;
  private @Nullable GuardState guarded;
  private @Nullable PendingOperation barrier;
  private int unfinished;

  EpochSchedule(
      int partition,
      List<Part> parts,
      LocalEvaluator evaluator,
      JointProcessor joints,
      ExportExchange exchange) {
    this.partition = partition;
    this.evaluator = evaluator;
    this.joints = joints;
    this.exchange = exchange;
    outputs = parts.stream().map(PartResults::new).toList();
  }

  /** Says whether the epoch is done. */
  boolean run() {
    do {
      for (PendingOperation task = nextReady(); task != null; task = nextReady()) {
        start(task);
      }
      if (barrier != null) {
        if (unfinished > 0) {
          return false;
        }
        evaluate(barrier);
        barrier = null;
      }
    } while (admitNext());
    return unfinished == 0;
  }

  private @Nullable PendingOperation nextReady() {
    PendingOperation task = queues.nextReady();
    return task == null ? budget.nextDue() : task;
  }

  List<PartResults> outputs() {
    return outputs;
  }

  private boolean admitNext() {
    while (!operations.hasRemaining()) {
      if (partIndex + 1 == outputs.size()) {
        return false;
      }
      Part part = outputs.get(++partIndex).part;
      operations.wrap(
          part.operations().array(), part.operations().offset(), part.operations().length());
      version = part.firstVersion();

      guarded = null;
    }
    PartResults output = outputs.get(partIndex);
    if (unfinished == 0 && !continuesGuarded()) {
      guarded = null;
      output.settle();
      int before = operations.position();
      version = evaluator.computeRun(operations, version, output.encoder);
      if (operations.position() > before) {
        return true;
      }
    }
    long distance = operations.number();
    if (distance > 0) {
      version += distance;
      guarded = null;
    }
    int address = operations.u16();
    operations.sized(body);
    if (unfinished == 0 && guarded == null && !Operations.isJoint(address)) {
      evaluator.compute(version, address, body, output.encoder);
    } else {
      admit(address, output);
    }
    return true;
  }

  /** Whether the next operation is zero versions on from one that was guarded. */
  private boolean continuesGuarded() {
    return guarded != null && operations.array()[operations.position()] == 0;
  }

  private void admit(int address, PartResults output) {
    Slice whole = Slice.rest(body);
    JointOperation joint = Operations.isJoint(address) ? new JointOperation(whole.decoder()) : null;
    if (joint != null && joint.isGuard()) {
      guarded = new GuardState();
    }
    PendingOperation task = new PendingOperation(version, address, whole, output, joint, guarded);
    if (Operations.isEverywhere(address)) {
      barrier = task;
      return;
    }
    if (guarded != null) {
      queues.queue(task, KeyQueues.ofTransaction(version), true);
    }
    Decoder in = whole.decoder();
    if (joint != null) {
      budget.expect(task);
      joint.forEachKeyOf(
          partition,
          (key, written) -> queues.queue(task, KeyQueues.ofKey(key, 0, key.length), written));
    } else if (!SystemFunctors.isSystem(in)) {
      if (FunctorProcessor.drawsOnPadding(in.u8())) {
        queues.queue(task, KeyQueues.PADDING, true);
      }
      Slice key = Slice.read(in);
      queues.queue(task, KeyQueues.ofKey(key.array(), key.offset(), key.length()), true);
    }
    unfinished++;
    queues.queued(task);
  }

  private void start(PendingOperation task) {
    JointOperation joint = task.joint;
    if (joint == null) {
      evaluate(task);
      finish(task);
      return;
    }
    ExportExchange.Id id = new ExportExchange.Id(task.version, joint.step());
    byte[] export =
        budget.charge(
            task, task.isSkipped() ? ExportKind.LOST.alone() : joints.export(joint, task.guarded));
    if (export == null) {
      return;
    }
    for (int other : joint.participants()) {
      if (other != partition && joint.isComputedBy(other)) {
        exchange.send(other, id, export);
      }
    }
    if (task.isSkipped()) {
      produce(task, joint.isAnsweredBy(partition), answer::nil);
      finish(task);
    } else if (joint.isComputedBy(partition)) {
      queues.releaseReads(task);
      if (joint.participants().size() == 1) {
        compute(task, joint, List.of(Slice.of(export)));
      } else {
        exchange.put(id, partition, Slice.of(export));
        awaitingInputs.put(id, task);
        resume(id);
      }
    } else {
      finish(task);
    }
  }

  /** Computes a joint operation if it was waiting and now has all its inputs. */
  void resume(ExportExchange.Id id) {
    PendingOperation task = awaitingInputs.get(id);
    JointOperation joint = task == null ? null : task.joint;
    List<Slice> exports = joint == null ? null : exchange.take(id, joint.participants());
    if (task != null && joint != null && exports != null) {
      awaitingInputs.remove(id);
      compute(task, joint, exports);
    }
  }

  private void compute(PendingOperation task, JointOperation joint, List<Slice> exports) {
    produce(
        task,
        joint.isAnsweredBy(partition),
        () -> joints.compute(joint, task.version, exports, task.guarded, answer));
    finish(task);
  }

  void resumeAll() {
    List.copyOf(awaitingInputs.keySet()).forEach(this::resume);
  }

  private void evaluate(PendingOperation task) {
    if (task.guarded != null && SystemFunctors.readsPast(task.body.decoder())) {
      task.guarded.forget();
    }
    produce(
        task,
        true,
        task.isSkipped()
            ? answer::nil
            : () ->
                evaluator.compute(
                    task.version, task.address, task.body.decoder(), task.output.encoder));
  }

  /** Runs the work that gives a task's result, and puts that in its place. */
  private void produce(PendingOperation task, boolean answeredHere, Runnable work) {
    Encoder results = task.output.encoder;
    int start = results.size();
    answer.sendTo(answeredHere && !Operations.isSilent(task.address) ? results : null);
    work.run();
    task.output.fill(task.place, start);
    if (task.guarded != null && (task.joint == null || !task.joint.isGuard())) {
      int slot =
          task.joint == null ? task.address & ~Operations.SILENT : task.joint.answeringSlot();
      task.guarded.record(slot, results.array(), start, results.size() - start);
    }
  }

  private void finish(PendingOperation task) {
    queues.releaseAll(task);
    unfinished--;
  }
}
