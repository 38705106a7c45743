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
    for (JointKey jointKey : joint.jointKeys) {
      if (jointKey.partition == partition
          && !jointKey.is(JointKey.HIDDEN)
          && !prefetcher.isFull()) {
        prefetcher.add(jointKey.slot, jointKey.key, 0, jointKey.key.length);
        group.add(jointKey);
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
    for (JointKey jointKey : joint.jointKeys) {
      if (jointKey.partition == partition && jointKey.is(JointKey.PROBE)) {
        jointKey.export(storeOf(jointKey), out);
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
      // Every participant that writes reads the same exports in the same order, so if one of
      // them stops here, they all do, and nothing is written anywhere.
      if (status == ExportKind.NO_BUNDLE) {
        answer.content(ResultKind.NO_BUNDLE, new byte[0]);
        return;
      } else if (status != ExportKind.VALUES) {
        answer.error(status.error);
        return;
      }
      sources.add(export);
    }
    for (JointKey jointKey : joint.jointKeys) {
      if (jointKey.is(JointKey.PROBE)) {
        jointKey.load(
            sources.get(Collections.binarySearch(joint.participants(), jointKey.partition)));
      }
    }
    // The program changes only copies of the keys. The store is written after it has
    // succeeded, so an abort has nothing to undo.
    if (run(joint, sources, guarded, answer)) {
      for (JointKey jointKey : joint.jointKeys) {
        if (jointKey.changed && jointKey.partition == partition) {
          jointKey.store(storeOf(jointKey), version);
        }
      }
    }
  }

  /** Says whether the keys' changes count. */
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

  private Store storeOf(JointKey jointKey) {
    return jointKey.is(JointKey.HIDDEN) ? hidden : data;
  }
}
