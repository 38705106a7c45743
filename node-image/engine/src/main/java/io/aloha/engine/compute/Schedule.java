package io.aloha.engine.compute;

import io.aloha.engine.functor.Answer;
import io.aloha.engine.functor.Processor;
import io.aloha.engine.joint.Export;
import io.aloha.engine.joint.Guarded;
import io.aloha.engine.joint.Joint;
import io.aloha.engine.joint.JointProcessor;
import io.aloha.engine.message.Part;
import io.aloha.engine.transaction.Operations;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.engine.wire.Slice;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Computes one epoch, as far as the inputs allow. It cannot deadlock: every partition orders the
 * operations alike, and the earliest unfinished one waits for nothing but exports that are already
 * due.
 */
final class Schedule {
  private final int partition;
  private final Evaluator evaluator;
  private final JointProcessor joints;
  private final Exchange exchange;

  private final List<Output> outputs;
  private final Turns turns = new Turns();
  private final ExportBudget budget = new ExportBudget();
  private final Map<Exchange.Id, Task> awaitingInputs = new LinkedHashMap<>();
  private final Decoder operations = new Decoder();
  private final Decoder body = new Decoder();
  private final Answer answer = new Answer();
  private int partIndex = -1;

  private long version;
  private @Nullable Guarded guarded;
  private @Nullable Task barrier;
  private int unfinished;

  Schedule(
      int partition,
      List<Part> parts,
      Evaluator evaluator,
      JointProcessor joints,
      Exchange exchange) {
    this.partition = partition;
    this.evaluator = evaluator;
    this.joints = joints;
    this.exchange = exchange;
    outputs = parts.stream().map(Output::new).toList();
  }

  /** Says whether the epoch is done. */
  boolean run() {
    do {
      for (Task task = nextReady(); task != null; task = nextReady()) {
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

  private @Nullable Task nextReady() {
    Task task = turns.nextReady();
    return task == null ? budget.nextDue() : task;
  }

  List<Output> outputs() {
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
    Output output = outputs.get(partIndex);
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

  private void admit(int address, Output output) {
    Slice whole = Slice.rest(body);
    Joint joint = Operations.isJoint(address) ? new Joint(whole.decoder()) : null;
    if (joint != null && joint.isGuard()) {
      guarded = new Guarded();
    }
    Task task = new Task(version, address, whole, output, joint, guarded);
    if (Operations.isEverywhere(address)) {
      barrier = task;
      return;
    }
    if (guarded != null) {
      turns.queue(task, Turns.ofTransaction(version), true);
    }
    Decoder in = whole.decoder();
    if (joint != null) {
      budget.expect(task);
      joint.forEachKeyOf(
          partition, (key, written) -> turns.queue(task, Turns.ofKey(key, 0, key.length), written));
    } else if (!SystemFunctors.isSystem(in)) {
      if (Processor.drawsOnPadding(in.u8())) {
        turns.queue(task, Turns.PADDING, true);
      }
      Slice key = Slice.read(in);
      turns.queue(task, Turns.ofKey(key.array(), key.offset(), key.length()), true);
    }
    unfinished++;
    turns.queued(task);
  }

  private void start(Task task) {
    Joint joint = task.joint;
    if (joint == null) {
      evaluate(task);
      finish(task);
      return;
    }
    Exchange.Id id = new Exchange.Id(task.version, joint.step());
    byte[] export =
        budget.charge(
            task, task.isSkipped() ? Export.LOST.alone() : joints.export(joint, task.guarded));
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
      turns.releaseReads(task);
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
  void resume(Exchange.Id id) {
    Task task = awaitingInputs.get(id);
    Joint joint = task == null ? null : task.joint;
    List<Slice> exports = joint == null ? null : exchange.take(id, joint.participants());
    if (task != null && joint != null && exports != null) {
      awaitingInputs.remove(id);
      compute(task, joint, exports);
    }
  }

  private void compute(Task task, Joint joint, List<Slice> exports) {
    produce(
        task,
        joint.isAnsweredBy(partition),
        () -> joints.compute(joint, task.version, exports, task.guarded, answer));
    finish(task);
  }

  void resumeAll() {
    List.copyOf(awaitingInputs.keySet()).forEach(this::resume);
  }

  private void evaluate(Task task) {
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
  private void produce(Task task, boolean answeredHere, Runnable work) {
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

  private void finish(Task task) {
    turns.releaseAll(task);
    unfinished--;
  }
}
