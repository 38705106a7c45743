package io.aloha.server.cli;

import io.aloha.server.backup.State;
import io.aloha.server.backup.stored.Archive;
import io.aloha.server.backup.stored.Backups;
import io.aloha.server.backup.stored.Location;
import io.aloha.server.backup.stored.Manifest;
import io.aloha.server.backup.stored.Stretch;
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
final class ListCommand extends BackupTool {
  @Mixin private final FromFlag from = new FromFlag();

  @Override
  String location() {
    return from.location(this);
  }

  @Override
  void run(Location direct, Report report) {
    Location location = patient(direct, report);
    List<Manifest> backups = new Backups(location).complete(bad -> report.note(bad.getMessage()));
    int width = backups.stream().mapToInt(backup -> backup.name().length()).max().orElse(1);
    Map<String, List<Stretch>> archives = new HashMap<>();
    for (Manifest backup : backups) {
      Optional<String> until =
          archives
              .computeIfAbsent(backup.history(), name -> new Archive(location, name).stretches())
              .stream()
              .filter(stretch -> stretch.continues(backup))
              .map(stretch -> stretch.last().time().toString())
              .findFirst();
      report.say(
          Report.event("backup", State.of(backup)).put("archivedUntil", until.orElse(null)),
          String.format(
              Locale.ROOT,
              "%s%s  %-24s %,14d keys %14s%s",
              backup.name(),
              " ".repeat(width - backup.name().length()),
              backup.time(),
              backup.keys(),
              ProgressBar.size(backup.bytes()),
              until.map(time -> "  archived until " + time).orElse("")));
    }
    report.done(
        Report.event("done").put("backups", backups.size()),
        "Complete backups at " + location.describe("") + ": " + backups.size());
  }
}
