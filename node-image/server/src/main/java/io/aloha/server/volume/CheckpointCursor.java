package io.aloha.server.volume;

import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.Volume;
import org.jspecify.annotations.Nullable;

/** Reads exactly the records that the manifest says the checkpoint has. */
final class CheckpointCursor implements Volume.Cursor {
  private final VolumeManifest manifest;
  private final long records;
  private final @Nullable QueueReader reader;

  CheckpointCursor(VolumeFolder folder, VolumeManifest manifest) {
    this.manifest = manifest;
    QueueExtent extent = manifest.checkpoint();
    records = extent == null ? 0 : extent.records();
    reader = extent == null ? null : new QueueReader(folder.checkpoint(extent), extent);
  }

  @Override
  public byte @Nullable [] next() throws DamageException {
    manifest.checkKnown();
    return reader != null && reader.records() < records ? reader.next() : null;
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
    }
  }
}
