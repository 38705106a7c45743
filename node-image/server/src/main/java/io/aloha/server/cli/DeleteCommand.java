package io.aloha.server.cli;

import io.aloha.server.backup.Retention;
import io.aloha.server.backup.stored.Location;
import java.time.Instant;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Deletes one backup. */
@Command(
    name = "delete",
    description = "Deletes one backup, and the archive before the oldest one left.",
    sortOptions = false)
final class DeleteCommand extends BackupTool {
  @Mixin private final FromFlag from = new FromFlag();

  @Option(
      names = "--backup",
      required = true,
      paramLabel = "NAME",
      converter = BackupName.class,
      description = "The backup, complete or not.")
  private String name = "";

  @Override
  String location() {
    return from.location(this);
  }

  @Override
  void run(Location location, Report report) {
    report.deleted(new Retention(patient(location, report), report).delete(name, Instant.now()));
  }
}
