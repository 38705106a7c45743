package io.aloha.engine.joint;

import static java.util.Objects.requireNonNull;

import io.aloha.engine.functor.Answer;
import io.aloha.engine.functor.Result;
import io.aloha.engine.procedures.Library;
import io.aloha.engine.store.Prefetcher;
import io.aloha.engine.store.Store;
import io.aloha.engine.wire.Decoder;
import io.aloha.engine.wire.Encoder;
import io.aloha.engine.wire.Slice;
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
  private final Library library;
  private final Encoder out = new Encoder();
  private final Prefetcher prefetcher;

  public JointProcessor(int partition, Store data, Store hidden, Library library) {
    this.partition = partition;
    this.data = data;
    this.hidden = hidden;
    this.library = library;
    prefetcher = data.newPrefetcher();
  }

  /** Brings this partition's keys into the cache, as far as one group of them goes. */
  private void prefetch(Joint joint) {
    List<Cell> group = new ArrayList<>();
    for (Cell cell : joint.cells) {
      if (cell.partition == partition && !cell.is(Cell.HIDDEN) && !prefetcher.isFull()) {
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
  public byte[] export(Joint joint, @Nullable Guarded guarded) {
    if (joint.program == Program.CALL && library.find(joint.arguments().sized()) == null) {
      return Export.NO_BUNDLE.alone();
    }
    // Only now, as the cache would lose them again while the operation waits for a busy key.
    prefetch(joint);
    out.choice(Export.VALUES);
    if (joint.program == Program.REMEMBER) {
      Tokens.export(requireNonNull(guarded), out);
    }
    for (Cell cell : joint.cells) {
      if (cell.partition == partition && cell.is(Cell.PROBE)) {
        cell.export(storeOf(cell), out);
      }
      if (out.size() > MAX_EXPORT_BYTES) {
        out.clear();
        return Export.TOO_LARGE.alone();
      }
    }
    return out.take();
  }

  /**
   * Runs the program on every participant's export, given in their order, and stores this
   * partition's writes.
   */
  public void compute(
      Joint joint, long version, List<Slice> exports, @Nullable Guarded guarded, Answer answer) {
    List<Decoder> sources = new ArrayList<>(exports.size());
    for (int i = 0; i < exports.size(); i++) {
      Decoder export = exports.get(i).decoder();
      Export status = export.oneOf(Export.values());
      if (status == Export.NO_BUNDLE) {
        answer.content(Result.NO_BUNDLE, new byte[0]);
        return;
      } else if (status != Export.VALUES) {
        answer.error(status.error);
        return;
      }
      sources.add(export);
    }
    for (Cell cell : joint.cells) {
      if (cell.is(Cell.PROBE)) {
        cell.load(sources.get(Collections.binarySearch(joint.participants(), cell.partition)));
      }
    }
    if (run(joint, sources, guarded, answer)) {
      for (Cell cell : joint.cells) {
        if (cell.changed && cell.partition == partition) {
          cell.store(storeOf(cell), version);
        }
      }
    }
  }

  /** Says whether the cells' changes count. */
  private boolean run(
      Joint joint, Collection<Decoder> exports, @Nullable Guarded guarded, Answer answer) {
    switch (joint.program) {
      case GUARD -> Guards.decide(joint, requireNonNull(guarded), answer);
      case REMEMBER -> Tokens.remember(joint, exports, hidden.timeMillis());
      case RENAME -> KeyPrograms.rename(joint, answer);
      case COPY -> KeyPrograms.copy(joint, answer);
      case SET_ALL_IF_NONE -> KeyPrograms.setAllIfNone(joint, answer);
      case CALL -> {
        return new Invocation(joint, data.timeMillis()).run(library, answer);
      }
    }
    return true;
  }

  private Store storeOf(Cell cell) {
    return cell.is(Cell.HIDDEN) ? hidden : data;
  }
}
