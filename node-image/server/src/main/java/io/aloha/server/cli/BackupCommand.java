package io.aloha.server.cli;

import io.aloha.server.backup.Backup;
import io.aloha.server.backup.State;
import io.aloha.server.backup.stored.Location;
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
      VerifyCommand.class,
      ListCommand.class,
      ArchiveCommand.class,
      RestoreCommand.class,
      PruneCommand.class,
      DeleteCommand.class
    },
    synopsisSubcommandLabel = "[COMMAND]",
    sortOptions = false)
final class BackupCommand extends BackupTool {
  /** The parser cannot require it, as it would do so for the subcommands too. */
  @Option(names = "--to", paramLabel = "LOCATION", description = S3Flags.LOCATION + " Required.")
  private @Nullable String to;

  @Option(
      names = "--name",
      paramLabel = "NAME",
      converter = BackupName.class,
      description = "The backup's name (default: the time and a random suffix).")
  private String name = Backup.freshName();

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
  void run(Location location, Report report) {
    State state =
        State.of(new Backup(reach(flags), location, patience(report)).take(name, keepExisting));
    report.done(
        Report.event("done", state), location.describe("") + " has " + ProgressBar.describe(state));
  }
}
