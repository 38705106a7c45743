package io.aloha.server.cli;

import io.aloha.server.backup.Plan;
import io.aloha.server.backup.State;
import io.aloha.server.backup.stored.Location;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Checks a backup without a cluster. */
@Command(
    name = "verify",
    description = "Reads and checks every file that a restore would read.",
    sortOptions = false)
final class VerifyCommand extends BackupTool {
  @Mixin private final FromFlag from = new FromFlag();
  @Mixin private final SourceFlags source = new SourceFlags();

  @Override
  String location() {
    return from.location(this);
  }

  @Override
  void run(Location location, Report report) {
    State state = Plan.of(source.at(patient(location, report)), report).verify(report);
    report.done(Report.event("done", state), "Verified " + ProgressBar.describe(state));
  }
}
