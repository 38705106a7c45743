package io.aloha.tools.cli;

import io.aloha.tools.backup.RestoreSource;
import io.aloha.tools.backup.stored.BackupLocation;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a state among those at a location. */
final class SourceFlags {
  @Option(
      names = "--backup",
      paramLabel = "NAME",
      converter = BackupNameConverter.class,
      description = "This backup (default: the newest, and the archive that follows it).")
  private @Nullable String backup;

  @Option(
      names = "--time",
      paramLabel = "TIME",
      converter = InstantConverter.class,
      description = "The last epoch before this moment, like 2030-01-31T12:00:00Z.")
  private @Nullable Instant time;

  boolean isGiven() {
    return backup != null || time != null;
  }

  RestoreSource at(BackupLocation location) {
    return new RestoreSource(location, backup, time);
  }
}
