package io.aloha.server.backup;

import io.aloha.server.backup.stored.Location;
import io.aloha.server.backup.stored.Manifest;
import java.time.Instant;

/**
 * A backup, and the archived epochs after it that are neither above a version nor at or after a
 * time.
 *
 * @param highestVersion the highest that the backup's cluster is known to have reached
 */
public record Plan(
    Location location, Manifest backup, long through, Instant before, long highestVersion) {
  /** Reads only manifests and the names of files. */
  public static Plan of(Source source, Progress progress) {
    return new Planner(source, progress).plan();
  }

  /** Reads and checks every file that a restore would. */
  public State verify(Progress progress) {
    State state = new Replay(this, new KeyCounter(), progress).run();
    progress.advance(1, backup.keys(), state.bytes());
    return state;
  }
}
