package io.aloha.server.cli;

import io.aloha.server.backup.Restore;
import io.aloha.server.backup.stored.Location;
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
final class RestoreCommand extends BackupTool {
  static final String SKIPPED = "The cluster has its data already, so nothing is restored";

  @Mixin private final FromFlag from = new FromFlag();
  @Mixin private final SourceFlags source = new SourceFlags();
  @Mixin private final EndpointFlags flags = new EndpointFlags();

  @Override
  String location() {
    return from.location(this);
  }

  @Override
  void run(Location location, Report report) {
    Restore.into(reach(flags), source.at(location), patience(report))
        .ifPresentOrElse(
            state ->
                report.done(Report.event("done", state), "Restored " + ProgressBar.describe(state)),
            () -> report.done(Report.event("done").put("skipped", true), SKIPPED));
  }
}
