package io.aloha.server.volume;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.engine.host.DamageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which queues make up a volume. Replacing it is the one atomic step of a roll, a publish and an
 * open; a queue that it does not name is a leftover.
 *
 * @param sealed finished log segments, oldest first
 * @param open the segment being written, whose length only the watermark bounds
 * @param level the highest that any record may have. It is stored as the format version, which is
 *     the first thing that any release checks, so an older one stops before it reads a record that
 *     it would take for damage.
 */
record VolumeManifest(
    @Nullable QueueExtent checkpoint,
    List<QueueExtent> sealed,
    @Nullable QueueExtent open,
    @Nullable Loss loss,
    int level) {
  static final VolumeManifest BLANK = new VolumeManifest(null, List.of(), null, null, Levels.FIRST);

  /**
   * Says that the extents of the queues numbered below {@code below} are no longer known. They
   * cannot be read, but are kept until a checkpoint replaces them.
   */
  record Loss(long below, String reason) {}

  /** Every log segment, the open one last. */
  List<QueueExtent> segments() {
    List<QueueExtent> all = new ArrayList<>(sealed);
    if (open != null) {
      all.add(open);
    }
    return all;
  }

  void checkKnown() throws DamageException {
    if (loss != null) {
      throw new DamageException(loss.reason());
    }
  }

  boolean keeps(long number) {
    return (loss != null && number < loss.below())
        || (checkpoint != null && checkpoint.number() == number)
        || segments().stream().anyMatch(segment -> segment.number() == number);
  }

  /** No new queue may have this number or a lower one, even if that queue's folder is gone. */
  long highestNumber() {
    long highest =
        Math.max(loss == null ? 0 : loss.below() - 1, checkpoint == null ? 0 : checkpoint.number());
    return segments().stream().mapToLong(QueueExtent::number).reduce(highest, Math::max);
  }

  /** Notes how many records the open segment has. */
  VolumeManifest grownTo(long records) {
    return open == null
        ? this
        : new VolumeManifest(checkpoint, sealed, open.withRecords(records), loss, level);
  }

  /** Seals the open segment, or drops it if it is empty, and opens {@code next}. */
  VolumeManifest rolledTo(@Nullable QueueExtent next) {
    return new VolumeManifest(
        checkpoint,
        segments().stream().filter(each -> each.records() > 0).toList(),
        next,
        loss,
        level);
  }

  VolumeManifest published(QueueExtent next, long firstSegment) {
    return new VolumeManifest(
        next,
        sealed.stream().filter(segment -> segment.number() >= firstSegment).toList(),
        open,
        loss != null && firstSegment < loss.below() ? loss : null,
        level);
  }

  VolumeManifest raisedTo(int higher) {
    return new VolumeManifest(checkpoint, sealed, open, loss, higher);
  }

  byte[] encode() {
    Encoder out = VolumeFormat.begin(level);
    writeOptional(checkpoint, out);
    out.list(sealed, VolumeManifest::write);
    writeOptional(open, out);
    out.flag(loss != null);
    if (loss != null) {
      out.number(loss.below()).text(loss.reason());
    }
    return VolumeFormat.end(out);
  }

  static VolumeManifest decode(Path file, byte[] bytes) {
    VolumeFormat.Opened opened = VolumeFormat.open(file, bytes);
    Decoder in = opened.body();
    return new VolumeManifest(
        in.flag() ? read(in) : null,
        in.list(VolumeManifest::read),
        in.flag() ? read(in) : null,
        in.flag() ? new Loss(in.number(), in.text()) : null,
        opened.version());
  }

  private static void writeOptional(@Nullable QueueExtent extent, Encoder out) {
    out.flag(extent != null);
    if (extent != null) {
      write(extent, out);
    }
  }

  private static void write(QueueExtent extent, Encoder out) {
    out.number(extent.number()).i64(extent.salt()).number(extent.records());
  }

  private static QueueExtent read(Decoder in) {
    return new QueueExtent(in.number(), in.i64(), in.number());
  }
}
