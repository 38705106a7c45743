package io.aloha.server.cli;

import io.aloha.server.backup.Retention;
import io.aloha.server.backup.stored.Location;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Applies a retention. */
@Command(
    name = "prune",
    description = "Deletes all but the newest backups, and the archive before the oldest one left.",
    sortOptions = false)
final class PruneCommand extends BackupTool {
  @Mixin private final FromFlag from = new FromFlag();

  @Option(
      names = "--keep",
      required = true,
      paramLabel = "N",
      converter = Positive.class,
      description = "How many complete backups to keep.")
  private int keep;

  @Option(
      names = "--only",
      paramLabel = "PREFIX",
      description = "Count and delete only backups whose names start so. Repeatable.")
  private List<String> prefixes = new ArrayList<>();

  @Override
  String location() {
    return from.location(this);
  }

  @Override
  void run(Location location, Report report) {
    report.deleted(
        new Retention(patient(location, report), report).prune(keep, prefixes, Instant.now()));
  }
}
