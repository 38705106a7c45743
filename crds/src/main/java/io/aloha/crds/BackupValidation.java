package io.aloha.crds;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The part of {@link Validation} that covers {@code backup}, {@code restore} and an AlohaBackup.
 */
final class BackupValidation {
  private static final String FOLDER_RULE =
      "must be a relative path of letters, digits and -._=, such as prod/bank";

  private final List<String> problems = new ArrayList<>();

  private BackupValidation() {}

  static List<String> problems(AlohaClusterSpec spec) {
    BackupValidation validation = new BackupValidation();
    if (spec.backup != null) {
      validation.backups(spec.backup);
    }
    if (spec.restore != null) {
      validation.restore(spec.restore);
    }
    return validation.problems;
  }

  static List<String> problems(AlohaBackup backup) {
    BackupValidation validation = new BackupValidation();
    String name = backup.getMetadata() == null ? null : backup.getMetadata().getName();
    validation.require(
        name != null && name.length() <= AlohaBackup.MAX_NAME_LENGTH && name.matches(Names.OBJECT),
        "metadata.name",
        "must be an object's name of at most " + AlohaBackup.MAX_NAME_LENGTH + " characters");
    AlohaBackupSpec spec = backup.getSpec();
    validation.text(
        "spec.cluster",
        spec == null ? "" : Objects.toString(spec.cluster(), ""),
        Names.CLUSTER,
        "must be the name of an AlohaCluster");
    validation.location("spec.to", spec == null ? null : spec.to());
    return validation.problems;
  }

  private void backups(Backups backups) {
    require(backups.to != null, "spec.backup.to", "is required");
    location("spec.backup.to", backups.to);
    text(
        "spec.backup.schedule",
        backups.schedule,
        Backups.SCHEDULE,
        "must be five cron fields, such as 0 3 * * *");
    require(
        backups.retention >= 1 && backups.retention <= Backups.MAX_RETENTION,
        "spec.backup.retention",
        "must be from 1 to " + Backups.MAX_RETENTION);
  }

  private void restore(Restore restore) {
    require(
        (restore.backup() == null) != (restore.from() == null), "spec.restore", Restore.ONE_RULE);
    name("spec.restore.backup", restore.backup());
    location("spec.restore.from", restore.from());
    require(
        restore.storedAs() == null || restore.from() != null,
        "spec.restore.storedAs",
        Restore.STORED_AS_RULE);
    text("spec.restore.storedAs", restore.storedAs(), Restore.STORED_AS, "must be a backup's name");
    require(
        restore.time() == null || isTime(restore.time()),
        "spec.restore.time",
        "must be a time with its zone, such as 2026-12-21T15:30:00Z");
  }

  private static boolean isTime(String text) {
    try {
      DateTimeFormatter.ISO_OFFSET_DATE_TIME.parse(text);
      return text.matches(Restore.TIME);
    } catch (DateTimeParseException malformed) {
      return false;
    }
  }

  private void location(String path, @Nullable Location location) {
    if (location == null) {
      return;
    }
    Location.S3 s3 = location.s3();
    Location.Claim volume = location.volume();
    require((s3 == null) != (volume == null), path, Location.ONE_RULE);
    if (s3 != null) {
      text(
          path + ".s3.bucket",
          Objects.toString(s3.bucket(), ""),
          Location.BUCKET,
          "must be a bucket's name");
      text(path + ".s3.prefix", s3.prefix(), Location.FOLDER, FOLDER_RULE);
      text(
          path + ".s3.endpoint",
          s3.endpoint(),
          Location.ENDPOINT,
          "must be an http or https URL without credentials");
      text(path + ".s3.region", s3.region(), Location.REGION, "must be a region's name");
      name(path + ".s3.credentialsSecret", s3.credentialsSecret());
      name(path + ".s3.serviceAccountName", s3.serviceAccountName());
    }
    if (volume != null) {
      name(path + ".volume.claimName", Objects.toString(volume.claimName(), ""));
      text(path + ".volume.path", volume.path(), Location.FOLDER, FOLDER_RULE);
    }
  }

  private void name(String path, @Nullable String name) {
    text(path, name, Names.OBJECT, "must be an object's name");
  }

  private void text(String path, @Nullable String text, String pattern, String rule) {
    require(
        text == null || (text.length() <= Location.MAX_LENGTH && text.matches(pattern)),
        path,
        rule);
  }

  private void require(boolean holds, String path, String rule) {
    if (!holds) {
      problems.add(path + " " + rule);
    }
  }
}
