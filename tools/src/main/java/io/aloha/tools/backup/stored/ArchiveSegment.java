package io.aloha.tools.backup.stored;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A file of an archive, which holds all changes with versions in (after, through]. One with an
 * empty range marks where an archiver began.
 *
 * @param time that of the epoch that ends at {@code through}
 */
public record ArchiveSegment(long after, long through, Instant time) {
  private static final Pattern NAME =
      Pattern.compile("([0-9]{1,18})-([0-9]{1,18})-([0-9]{1,15})\\.changes");

  /** What one epoch changed in one partition. */
  public record Change(long version, Instant time, byte[] chunk) {}

  static Optional<ArchiveSegment> named(String name) {
    Matcher parts = NAME.matcher(name);
    return parts.matches()
        ? Optional.of(
            new ArchiveSegment(
                Long.parseLong(parts.group(1)),
                Long.parseLong(parts.group(2)),
                Instant.ofEpochMilli(Long.parseLong(parts.group(3)))))
        : Optional.empty();
  }

  /** Whether this has the changes that come right after that version. */
  public boolean follows(long version) {
    return after <= version && version < through;
  }

  static String dayOf(Instant time) {
    return LocalDate.ofInstant(time, ZoneOffset.UTC).toString();
  }

  /** From its archive's folder. */
  String path() {
    return dayOf(time) + "/" + after + "-" + through + "-" + time.toEpochMilli() + ".changes";
  }
}
