package io.aloha.tools.cli;

import io.aloha.tools.backup.BackupPruner;
import io.aloha.tools.backup.stored.BackupLocation;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Deletes one backup. */
@Command(
    name = "delete",
    description = "Deletes one backup, and the archive before the oldest one left.",
    sortOptions = false)
final class DeleteBackupCommand extends BackupToolCommand {
  @Mixin private final FromFlag from = new FromFlag();

  @Option(
      names = "--backup",
      required = true,
      paramLabel = "NAME",
      converter = BackupNameConverter.class,
      description = "The backup, complete or not.")
  private String name = "";

  @Override
  String location() {
    return from.location(this);
  }

  @Override
  void run(BackupLocation location, BackupReport report) {
    report.deleted(
        new BackupPruner(retrying(location, report), report).delete(name, Instant.now()));
  }
}
