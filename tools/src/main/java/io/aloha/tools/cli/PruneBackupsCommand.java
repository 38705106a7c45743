package io.aloha.tools.cli;

import io.aloha.tools.backup.BackupPruner;
import io.aloha.tools.backup.stored.BackupLocation;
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
final class PruneBackupsCommand extends BackupToolCommand {
  @Mixin private final FromFlag from = new FromFlag();

  @Option(
      names = "--keep",
      required = true,
      paramLabel = "N",
      converter = PositiveConverter.class,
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
  void run(BackupLocation location, BackupReport report) {
    report.deleted(
        new BackupPruner(retrying(location, report), report).prune(keep, prefixes, Instant.now()));
  }
}
