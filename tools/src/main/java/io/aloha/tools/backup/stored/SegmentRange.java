package io.aloha.tools.backup.stored;

/** Segments that leave no version out, from the start of the first to the end of the last. */
public record SegmentRange(ArchiveSegment first, ArchiveSegment last) {
  /** Whether an archiver began here. If not, what came before was pruned or lost. */
  public boolean isBeginning() {
    return first.after() == first.through();
  }

  /**
   * Whether the changes that follow the backup are here. A cluster whose volumes were rolled back
   * uses versions again, but at later times.
   */
  public boolean continues(BackupManifest backup) {
    return first.after() <= backup.version()
        && backup.version() <= last.through()
        && !backup.time().isAfter(last.time());
  }
}
