package io.aloha.server.cli;

import io.aloha.server.backup.Source;
import io.aloha.server.backup.stored.Location;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a state among those at a location. */
final class SourceFlags {
  @Option(
      names = "--backup",
      paramLabel = "NAME",
      converter = BackupName.class,
      description = "This backup (default: the newest, and the archive that follows it).")
  private @Nullable String backup;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      converter = Moment.class,
      description = "The last epoch before this moment, like 2030-01-31T12:00:00Z.")
  private @Nullable Instant time;

  boolean isGiven() {
    return backup != null || time != null;
  }

  Source at(Location location) {
    return new Source(location, backup, time);
  }
}
