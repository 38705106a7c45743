package io.aloha.server.volume;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.DamageException;
import io.aloha.server.disk.DurableFiles;
import io.aloha.server.volume.VolumeManifest.Loss;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/**
 * Puts a folder in order after whatever ended its last run. A crash between any two steps leaves a
 * folder that recovers to the same records.
 */
final class VolumeRecovery {
  private final VolumeFolder folder;

  private VolumeRecovery(VolumeFolder folder) {
    this.folder = folder;
  }

  /** Returns the stored manifest, in which every segment is sealed and durable. */
  static VolumeManifest run(VolumeFolder folder) throws IOException {
    return new VolumeRecovery(folder).recover();
  }

  private VolumeManifest recover() throws IOException {
    VolumeManifest found = load();
    // The last run may have renamed the manifest without syncing. Leftovers go before anything is
    // written, as they may be what fills the disk.
    DurableFiles.syncName(folder.manifest());
    folder.deleteQueues(number -> !found.keeps(number));
    VolumeManifest sealed = seal(found);
    folder.store(sealed);
    folder.deleteQueues(number -> !sealed.keeps(number));
    SyncWatermark.reset(folder.watermark());
    return sealed;
  }

  private VolumeManifest load() throws IOException {
    Path file = folder.manifest();
    if (Files.notExists(file)) {
      return folder.highestNumber() == 0
          ? VolumeManifest.BLANK
          : lost(VolumeFormat.damage(file, 0, "it is missing"));
    }
    try {
      return VolumeManifest.decode(file, Files.readAllBytes(file));
    } catch (MalformedException e) {
      Files.copy(
          file, file.resolveSibling("manifest.damaged"), StandardCopyOption.REPLACE_EXISTING);
      return lost(VolumeFormat.damage(file, 0, String.valueOf(e.getMessage())));
    }
  }

  private VolumeManifest seal(VolumeManifest found) throws IOException {
    QueueExtent open = found.open();
    if (open == null) {
      return found;
    }
    long synced;
    try {
      synced = Math.max(open.records(), SyncWatermark.read(folder.watermark(), open));
    } catch (DamageException e) {
      Loss loss = lossOfAll(String.valueOf(e.getMessage()));
      return new VolumeManifest(found.checkpoint(), found.segments(), null, loss, found.level());
    }
    return found.grownTo(cutTornTail(open, synced)).rolledTo(null);
  }

  /**
   * Returns the segment's final length. That of a damaged one reaches past the damage, so that
   * every later read meets it again.
   */
  private long cutTornTail(QueueExtent segment, long synced) throws IOException {
    Path queue = folder.segment(segment);
    try (QueueReader reader = new QueueReader(queue, segment)) {
      readSoundRecords(reader);
      if (reader.records() < synced || reader.unreadable()) {
        return Math.max(synced, reader.records() + 1);
      }
      if (reader.records() > 0) {
        QueueWriter.trim(queue, reader.end());
      }
      return reader.records();
    }
  }

  private static void readSoundRecords(QueueReader reader) {
    try {
      while (true) {
        reader.next();
      }
    } catch (DamageException end) {
      // An open segment has no mark at its end. Whether this is one, the watermark says.
    }
  }

  private VolumeManifest lost(String reason) throws IOException {
    // The level is lost too. That is safe: no release reads a record of this volume any more, and
    // the back end raises the level again before it logs a new one.
    return new VolumeManifest(null, List.of(), null, lossOfAll(reason), Levels.FIRST);
  }

  private Loss lossOfAll(String reason) throws IOException {
    return new Loss(folder.highestNumber() + 1, reason);
  }
}
