package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonPropertyDescription;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import io.fabric8.generator.annotation.Max;
import io.fabric8.generator.annotation.Min;
import io.fabric8.generator.annotation.Pattern;
import io.fabric8.generator.annotation.Required;
import io.fabric8.generator.annotation.Size;
import org.jspecify.annotations.Nullable;

/** The {@code backup} part of the spec. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public final class BackupPolicySpec {
  static final String SCHEDULE = "^[-*,/0-9A-Za-z]+( [-*,/0-9A-Za-z]+){4}$";
  static final int MAX_RETENTION = 1_000;

  @JsonPropertyDescription(
      "Where scheduled backups and the archive go, and an AlohaBackup that names no place.")
  @Required
  public @Nullable BackupLocationSpec to;

  @JsonPropertyDescription("When to take a backup: five cron fields in UTC, such as 0 3 * * *.")
  @Pattern(SCHEDULE)
  @Size(max = BackupLocationSpec.MAX_LENGTH)
  public @Nullable String schedule;

  @JsonPropertyDescription(
      "How many complete backups to keep, of those that the schedule and the archive take. The archive reaches back to the oldest backup that stays.")
  @JsonSetter(nulls = Nulls.SKIP)
  @Min(1)
  @Max(MAX_RETENTION)
  public int retention = 7;

  @JsonPropertyDescription(
      "Whether every committed epoch is archived too, so that a restore can name a time.")
  public boolean continuous;
}
