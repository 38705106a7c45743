package io.aloha.tools.cli;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.Levels;
import io.aloha.engine.host.EventLog;
import io.aloha.tools.backup.ProgressListener;
import io.aloha.tools.backup.RestorePlan;
import io.aloha.tools.backup.RestoreSource;
import io.aloha.tools.backup.Restorer;
import io.aloha.tools.backup.RetryPolicy;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.local.DataFolderContents;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The part of {@code aloha local} that fills a new cluster from a backup. */
final class RestoreFlags {
  /** The cluster has yet to start. */
  private static final Duration TIMEOUT = Duration.ofMinutes(5);

  @Option(
      names = "--restore",
      paramLabel = "LOCATION",
      description = "Fill a new cluster from the backups in a folder or at s3://BUCKET/PREFIX.")
  private @Nullable String location;

  @Mixin private final SourceFlags choice = new SourceFlags();
  @Mixin private final S3Flags s3 = new S3Flags();

  /**
   * What the cluster in the folder must still load. Fails before any cluster is made.
   *
   * @param wantedLevel what the flag or the resource asks for
   */
  Optional<RestoreSource> pending(
      Path data, int wantedLevel, CommandLine command, EventLog events) {
    if (location == null && (choice.isGiven() || s3.isGiven())) {
      throw new ParameterException(command, "--backup, --time and --s3-... need --restore");
    }
    DataFolderContents contents = DataFolderContents.of(data);
    if (location == null) {
      if (contents == DataFolderContents.UNFINISHED_RESTORE) {
        throw new HaltException(
            "the restore into %s has not finished; start again with --restore, or delete that folder"
                .formatted(data));
      }
      return Optional.empty();
    }
    if (contents == DataFolderContents.CLUSTER) {
      events.warn(RestoreCommand.SKIPPED + "; to restore again, choose a new --data");
      return Optional.empty();
    }
    RestoreSource source = choice.at(s3.open(location, command));
    RestorePlan plan = RestorePlan.of(source, ProgressListener.ofNotes(saidAgainLater -> {}));
    if (contents != DataFolderContents.UNFINISHED_RESTORE && wantedLevel != Levels.UNSET) {
      plan.requireFitsLevel(wantedLevel);
    }
    events.info("Restoring from the backup " + plan.backup().name());
    return Optional.of(source);
  }

  static void load(RestoreSource source, FrontEndEndpoint frontEnd, EventLog events) {
    ProgressBar bar = new ProgressBar("restore");
    try {
      events.info(
          Restorer.into(frontEnd, source, new RetryPolicy(TIMEOUT, bar))
              .map(state -> "Restored " + ProgressBar.describe(state))
              .orElse(RestoreCommand.SKIPPED));
    } finally {
      bar.erase();
      source.location().close();
    }
  }
}
