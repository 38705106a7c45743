package io.aloha.commands.joint;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.functor.ResultKind;
import io.aloha.commands.functor.ResultWriter;
import io.aloha.commands.procedure.BundleLibrary;
import io.aloha.store.Prefetcher;
import io.aloha.store.Store;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Does one partition's share of joint operations. */
public final class JointProcessor {
  private static final int MAX_EXPORT_BYTES = 64 << 20;

  private final int partition;
  private final Store data;
  private final Store hidden;
  private final BundleLibrary library;
  private final Encoder out = new Encoder();
  private final Prefetcher prefetcher;

  public JointProcessor(int partition, Store data, Store hidden, BundleLibrary library) {
    this.partition = partition;
    this.data = data;
    this.hidden = hidden;
    this.library = library;
    prefetcher = data.newPrefetcher();
  }

  /** Brings this partition's keys into the cache, as far as one group of them goes. */
  private void prefetch(JointOperation joint) {
    List<JointKey> group = new ArrayList<>();
    for (JointKey cell : joint.cells) {
      if (cell.partition == partition && !cell.is(JointKey.HIDDEN) && !prefetcher.isFull()) {
        prefetcher.add(cell.slot, cell.key, 0, cell.key.length);
        group.add(cell);
      }
    }
    prefetcher.fetch();
    for (int i = 0; i < group.size(); i++) {
      group.get(i).seenAt = prefetcher.placeOf(i);
    }
  }

  /**
   * What this partition has for the others. Every earlier operation on its keys must have been
   * computed.
   */
  public byte[] export(JointOperation joint, @Nullable GuardState guarded) {
    if (joint.program == JointProgram.CALL && library.find(joint.arguments().sized()) == null) {
      return ExportKind.NO_BUNDLE.alone();
    }
    // Only now, as the cache would lose them again while the operation waits for a busy key.
    prefetch(joint);
    out.choice(ExportKind.VALUES);
    if (joint.program == JointProgram.REMEMBER) {
      TokenRecords.export(requireNonNull(guarded), out);
    }
    for (JointKey cell : joint.cells) {
      if (cell.partition == partition && cell.is(JointKey.PROBE)) {
        cell.export(storeOf(cell), out);
      }
      if (out.size() > MAX_EXPORT_BYTES) {
        out.clear();
        return ExportKind.TOO_LARGE.alone();
      }
    }
    return out.take();
  }

  /**
   * Runs the program on every participant's export, given in their order, and stores this
   * partition's writes.
   */
  public void compute(
      JointOperation joint,
      long version,
      List<Slice> exports,
      @Nullable GuardState guarded,
      ResultWriter answer) {
    List<Decoder> sources = new ArrayList<>(exports.size());
    for (int i = 0; i < exports.size(); i++) {
      Decoder export = exports.get(i).decoder();
      ExportKind status = export.oneOf(ExportKind.values());
      if (status == ExportKind.NO_BUNDLE) {
        answer.content(ResultKind.NO_BUNDLE, new byte[0]);
        return;
      } else if (status != ExportKind.VALUES) {
        answer.error(status.error);
        return;
      }
      sources.add(export);
    }
    for (JointKey cell : joint.cells) {
      if (cell.is(JointKey.PROBE)) {
        cell.load(sources.get(Collections.binarySearch(joint.participants(), cell.partition)));
      }
    }
    if (run(joint, sources, guarded, answer)) {
      for (JointKey cell : joint.cells) {
        if (cell.changed && cell.partition == partition) {
          cell.store(storeOf(cell), version);
        }
      }
    }
  }

  /** Says whether the cells' changes count. */
  private boolean run(
      JointOperation joint,
      Collection<Decoder> exports,
      @Nullable GuardState guarded,
      ResultWriter answer) {
    switch (joint.program) {
      case GUARD -> GuardProgram.decide(joint, requireNonNull(guarded), answer);
      case REMEMBER -> TokenRecords.remember(joint, exports, hidden.timeMillis());
      case RENAME -> KeyPrograms.rename(joint, answer);
      case COPY -> KeyPrograms.copy(joint, answer);
      case SET_ALL_IF_NONE -> KeyPrograms.setAllIfNone(joint, answer);
      case CALL -> {
        return new ProcedureInvocation(joint, data.timeMillis()).run(library, answer);
      }
    }
    return true;
  }

  private Store storeOf(JointKey cell) {
    return cell.is(JointKey.HIDDEN) ? hidden : data;
  }
}
