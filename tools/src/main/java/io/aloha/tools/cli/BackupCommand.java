package io.aloha.tools.cli;

import io.aloha.tools.backup.BackupTaker;
import io.aloha.tools.backup.RestoredState;
import io.aloha.tools.backup.stored.BackupLocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Takes one backup. */
@Command(
    description = {
      "Takes a backup of a running cluster, without stopping its writes.",
      "It holds every key as of one moment, and all that was acknowledged before."
    },
    subcommands = {
      VerifyBackupCommand.class,
      ListBackupsCommand.class,
      ArchiveCommand.class,
      RestoreCommand.class,
      PruneBackupsCommand.class,
      DeleteBackupCommand.class
    },
    synopsisSubcommandLabel = "[COMMAND]",
    sortOptions = false)
final class BackupCommand extends BackupToolCommand {
  /** The parser cannot require it, as it would do so for the subcommands too. */
  @Option(names = "--to", paramLabel = "LOCATION", description = S3Flags.LOCATION + " Required.")
  private @Nullable String to;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      converter = BackupNameConverter.class,
      description = "The backup's name (default: the time and a random suffix).")
  private String name = BackupTaker.freshName();

  @Option(
      names = "--keep-existing",
      description = "If a complete backup has that name, report it instead of failing.")
  private boolean keepExisting;

  @Mixin private final EndpointFlags flags = new EndpointFlags();

  @Override
  String location() {
    if (to == null) {
      throw misuse("Missing required option: '--to=LOCATION'");
    }
    return to;
  }

  @Override
  void run(BackupLocation location, BackupReport report) {
    RestoredState state =
        RestoredState.of(
            new BackupTaker(reach(flags), location, retryPolicy(report)).take(name, keepExisting));
    report.done(
        BackupReport.event("done", state),
        location.describe("") + " has " + ProgressBar.describe(state));
  }
}
