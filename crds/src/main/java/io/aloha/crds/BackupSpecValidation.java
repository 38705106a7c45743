package io.aloha.crds;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The part of {@link SpecValidation} that covers {@code backup}, {@code restore} and an
 * AlohaBackup.
 */
final class BackupSpecValidation {
  private static final String FOLDER_RULE =
      "must be a relative path of letters, digits and -._=, such as prod/bank";

  private final List<String> problems = new ArrayList<>();

  private BackupSpecValidation() {}

  static List<String> problems(AlohaClusterSpec spec) {
    BackupSpecValidation validation = new BackupSpecValidation();
    if (spec.backup != null) {
      validation.backups(spec.backup);
    }
    if (spec.restore != null) {
      validation.restore(spec.restore);
    }
    return validation.problems;
  }

  static List<String> problems(AlohaBackup backup) {
    BackupSpecValidation validation = new BackupSpecValidation();
    String name = backup.getMetadata() == null ? null : backup.getMetadata().getName();
    validation.require(
        name != null
            && name.length() <= AlohaBackup.MAX_NAME_LENGTH
            && name.matches(ObjectNames.OBJECT),
        "metadata.name",
        "must be an object's name of at most " + AlohaBackup.MAX_NAME_LENGTH + " characters");
    AlohaBackupSpec spec = backup.getSpec();
    validation.text(
        "spec.cluster",
        spec == null ? "" : Objects.toString(spec.cluster(), ""),
        ObjectNames.CLUSTER,
        "must be the name of an AlohaCluster");
    validation.location("spec.to", spec == null ? null : spec.to());
    return validation.problems;
  }

  private void backups(BackupPolicySpec backups) {
    require(backups.to != null, "spec.backup.to", "is required");
    location("spec.backup.to", backups.to);
    text(
        "spec.backup.schedule",
        backups.schedule,
        BackupPolicySpec.SCHEDULE,
        "must be five cron fields, such as 0 3 * * *");
    require(
        backups.retention >= 1 && backups.retention <= BackupPolicySpec.MAX_RETENTION,
        "spec.backup.retention",
        "must be from 1 to " + BackupPolicySpec.MAX_RETENTION);
  }

  private void restore(RestoreSpec restore) {
    require(
        (restore.backup() == null) != (restore.from() == null),
        "spec.restore",
        RestoreSpec.ONE_RULE);
    name("spec.restore.backup", restore.backup());
    location("spec.restore.from", restore.from());
    require(
        restore.storedAs() == null || restore.from() != null,
        "spec.restore.storedAs",
        RestoreSpec.STORED_AS_RULE);
    text(
        "spec.restore.storedAs",
        restore.storedAs(),
        RestoreSpec.STORED_AS,
        "must be a backup's name");
    require(
        restore.time() == null || isTime(restore.time()),
        "spec.restore.time",
        "must be a time with its zone, such as 2026-12-21T15:30:00Z");
  }

  private static boolean isTime(String text) {
    try {
      DateTimeFormatter.ISO_OFFSET_DATE_TIME.parse(text);
      return text.matches(RestoreSpec.TIME);
    } catch (DateTimeParseException malformed) {
      return false;
    }
  }

  private void location(String path, @Nullable BackupLocationSpec location) {
    if (location == null) {
      return;
    }
    BackupLocationSpec.S3 s3 = location.s3();
    BackupLocationSpec.Claim volume = location.volume();
    require((s3 == null) != (volume == null), path, BackupLocationSpec.ONE_RULE);
    if (s3 != null) {
      text(
          path + ".s3.bucket",
          Objects.toString(s3.bucket(), ""),
          BackupLocationSpec.BUCKET,
          "must be a bucket's name");
      text(path + ".s3.prefix", s3.prefix(), BackupLocationSpec.FOLDER, FOLDER_RULE);
      text(
          path + ".s3.endpoint",
          s3.endpoint(),
          BackupLocationSpec.ENDPOINT,
          "must be an http or https URL without credentials");
      text(path + ".s3.region", s3.region(), BackupLocationSpec.REGION, "must be a region's name");
      name(path + ".s3.credentialsSecret", s3.credentialsSecret());
      name(path + ".s3.serviceAccountName", s3.serviceAccountName());
    }
    if (volume != null) {
      name(path + ".volume.claimName", Objects.toString(volume.claimName(), ""));
      text(path + ".volume.path", volume.path(), BackupLocationSpec.FOLDER, FOLDER_RULE);
    }
  }

  private void name(String path, @Nullable String name) {
    text(path, name, ObjectNames.OBJECT, "must be an object's name");
  }

  private void text(String path, @Nullable String text, String pattern, String rule) {
    require(
        text == null || (text.length() <= BackupLocationSpec.MAX_LENGTH && text.matches(pattern)),
        path,
        rule);
  }

  private void require(boolean holds, String path, String rule) {
    if (!holds) {
      problems.add(path + " " + rule);
    }
  }
}
