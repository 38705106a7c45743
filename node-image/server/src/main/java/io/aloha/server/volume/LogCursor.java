package io.aloha.server.volume;

import io.aloha.engine.host.DamageException;
import io.aloha.engine.host.Volume;
import org.jspecify.annotations.Nullable;

/** Reads the log's segments, and then the records that are still on their way to them. */
final class LogCursor implements Volume.Cursor {
  private final VolumeFolder folder;
  private final LogBacklog backlog;
  private @Nullable QueueReader reader;
  private QueueExtent segment = new QueueExtent(0, 0, 0);

  /** How many records were read from memory, and must be passed over in the files. */
  private long ahead;

  LogCursor(VolumeFolder folder, LogBacklog backlog) {
    this.folder = folder;
    this.backlog = backlog;
  }

  @Override
  public byte @Nullable [] next() throws DamageException {
    while (true) {
      while (reader != null && reader.records() < segment.records()) {
        byte[] record = reader.next();
        if (ahead == 0) {
          return record;
        }
        ahead--;
      }
      LogBacklog.View view = backlog.view(ahead);
      view.written().checkKnown();
      if (!advance(view.written())) {
        if (view.unwritten() != null) {
          ahead++;
        }
        return view.unwritten();
      }
    }
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
    }
  }

  /** Moves to records in the files that have not been read, if there are any. */
  private boolean advance(VolumeManifest written) {
    for (QueueExtent extent : written.segments()) {
      if (reader != null && extent.number() == segment.number()) {
        if (extent.records() > segment.records()) {
          reader.refresh();
          segment = extent;
          return true;
        }
      } else if (extent.number() > segment.number()) {
        close();
        reader = new QueueReader(folder.segment(extent), extent);
        segment = extent;
        return true;
      }
    }
    return false;
  }
}
