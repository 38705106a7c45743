package io.aloha.tools.cli;

import io.aloha.tools.backup.RestoredState;
import io.aloha.tools.backup.stored.BackupCatalog;
import io.aloha.tools.backup.stored.BackupLocation;
import io.aloha.tools.backup.stored.BackupManifest;
import io.aloha.tools.backup.stored.ChangeArchive;
import io.aloha.tools.backup.stored.SegmentRange;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** Shows what a location can restore. */
@Command(
    name = "list",
    description = "Lists the complete backups, newest first, and how far the archive takes each.",
    sortOptions = false)
final class ListBackupsCommand extends BackupToolCommand {
  @Mixin private final FromFlag from = new FromFlag();

  @Override
  String location() {
    return from.location(this);
  }

  @Override
  void run(BackupLocation direct, BackupReport report) {
    BackupLocation location = retrying(direct, report);
    List<BackupManifest> backups =
        new BackupCatalog(location).complete(bad -> report.note(bad.getMessage()));
    int width = backups.stream().mapToInt(backup -> backup.name().length()).max().orElse(1);
    Map<String, List<SegmentRange>> archives = new HashMap<>();
    for (BackupManifest backup : backups) {
      Optional<String> until =
          archives
              .computeIfAbsent(backup.history(), name -> new ChangeArchive(location, name).ranges())
              .stream()
              .filter(range -> range.continues(backup))
              .map(range -> range.last().time().toString())
              .findFirst();
      report.say(
          BackupReport.event("backup", RestoredState.of(backup))
              .put("level", backup.level())
              .put("archivedUntil", until.orElse(null)),
          String.format(
              Locale.ROOT,
              "%s%s  %-24s %,14d keys %14s  level %d%s",
              backup.name(),
              " ".repeat(width - backup.name().length()),
              backup.time(),
              backup.keys(),
              ProgressBar.size(backup.bytes()),
              backup.level(),
              until.map(time -> "  archived until " + time).orElse("")));
    }
    report.done(
        BackupReport.event("done").put("backups", backups.size()),
        "Complete backups at " + location.describe("") + ": " + backups.size());
  }
}
