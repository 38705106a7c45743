package io.aloha.tools.cli;

import io.aloha.tools.backup.RestorePlan;
import io.aloha.tools.backup.RestoredState;
import io.aloha.tools.backup.stored.BackupLocation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Checks a backup without a cluster. */
@Command(
    name = "verify",
    description = "Reads and checks every file that a restore would read.",
    sortOptions = false)
final class VerifyBackupCommand extends BackupToolCommand {
  @Mixin private final FromFlag from = new FromFlag();
  @Mixin private final SourceFlags source = new SourceFlags();

  @Override
  String location() {
    return from.location(this);
  }

  @Override
  void run(BackupLocation location, BackupReport report) {
    RestoredState state =
        RestorePlan.of(source.at(retrying(location, report)), report).verify(report);
    report.done(BackupReport.event("done", state), "Verified " + ProgressBar.describe(state));
  }
}
