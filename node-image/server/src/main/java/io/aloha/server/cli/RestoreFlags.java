package io.aloha.server.cli;

import io.aloha.engine.host.Events;
import io.aloha.engine.host.HaltException;
import io.aloha.server.backup.Patience;
import io.aloha.server.backup.Plan;
import io.aloha.server.backup.Progress;
import io.aloha.server.backup.Restore;
import io.aloha.server.backup.Source;
import io.aloha.server.client.Endpoint;
import io.aloha.server.local.Contents;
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
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  @Option(
      names = "--restore",
      paramLabel = "LOCATION",
      description = "Fill a new cluster from the backups in a folder or at s3://BUCKET/PREFIX.")
  private @Nullable String location;

  @Mixin private final SourceFlags choice = new SourceFlags();
  @Mixin private final S3Flags s3 = new S3Flags();

  /** What the cluster in the folder must still load. Fails before any cluster is made. */
  Optional<Source> pending(Path data, CommandLine command, Events events) {
    if (location == null && (choice.isGiven() || s3.isGiven())) {
      throw new ParameterException(command, "--backup, --time and --s3-... need --restore");
    }
    Contents contents = Contents.of(data);
    if (location == null) {
      if (contents == Contents.UNFINISHED_RESTORE) {
        throw new HaltException(
            "the restore into %s has not finished; start again with --restore, or delete that folder"
                .formatted(data));
      }
      return Optional.empty();
    }
    if (contents == Contents.CLUSTER) {
      events.warn(RestoreCommand.SKIPPED + "; to restore again, choose a new --data");
      return Optional.empty();
    }
    Source source = choice.at(s3.open(location, command));
    Plan plan = Plan.of(source, Progress.ofNotes(saidAgainLater -> {}));
    events.info("Restoring from the backup " + plan.backup().name());
    return Optional.of(source);
  }

  static void load(Source source, Endpoint frontEnd, Events events) {
    ProgressBar bar = new ProgressBar("restore");
    try {
      events.info(
          Restore.into(frontEnd, source, new Patience(PATIENCE, bar))
              .map(state -> "Restored " + ProgressBar.describe(state))
              .orElse(RestoreCommand.SKIPPED));
    } finally {
      bar.erase();
      source.location().close();
    }
  }
}
