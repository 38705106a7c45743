package io.aloha.tools.cli;

import io.aloha.tools.backup.Restorer;
import io.aloha.tools.backup.stored.BackupLocation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** The restorer that the operator runs. */
@Command(
    name = "restore",
    description = {
      "Loads a new cluster that awaits a restore, and opens it.",
      "The operator runs this for spec.restore. On this machine, use 'aloha local --restore'."
    },
    sortOptions = false)
final class RestoreCommand extends BackupToolCommand {
  static final String SKIPPED = "The cluster has its data already, so nothing is restored";

  @Mixin private final FromFlag from = new FromFlag();
  @Mixin private final SourceFlags source = new SourceFlags();
  @Mixin private final EndpointFlags flags = new EndpointFlags();

  @Override
  String location() {
    return from.location(this);
  }

  @Override
  void run(BackupLocation location, BackupReport report) {
    Restorer.into(reach(flags), source.at(location), retryPolicy(report))
        .ifPresentOrElse(
            state ->
                report.done(
                    BackupReport.event("done", state), "Restored " + ProgressBar.describe(state)),
            () -> report.done(BackupReport.event("done").put("skipped", true), SKIPPED));
  }
}
