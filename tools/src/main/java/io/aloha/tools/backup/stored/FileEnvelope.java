package io.aloha.tools.backup.stored;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.Sha256;
import io.aloha.tools.backup.stored.BackupException.Reason;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What every file is wrapped in: the line {@code ALOHA kind format length sha256}, then a body. The
 * format of a manifest or of an archive's segment is the level of the cluster that it came from, so
 * a release that does not know that level refuses the file.
 */
enum FileEnvelope {
  MANIFEST,
  /** Reached only through a manifest, which states the level. */
  KEYS,
  CHANGES;

  private static final int LONGEST_HEADER = 128;

  /** All that a later format must keep. */
  private static final Pattern START = Pattern.compile("ALOHA ([a-z]+) ([1-9][0-9]{0,8})[ \n]");

  private static final Pattern REST = Pattern.compile("(0|[1-9][0-9]{0,9}) ([0-9a-f]{64})\n");

  /** A whole file, and the checksum of its body. */
  record Sealed(byte[] file, String sha256) {}

  /**
   * A body that matches its checksum. That does not cover the format, so the body must confirm it.
   */
  record Opened(int format, ByteBuffer body, String sha256) {}

  Sealed seal(int format, List<byte[]> body) {
    MessageDigest digest = Sha256.sha256();
    body.forEach(digest::update);
    String sha256 = HexFormat.of().formatHex(digest.digest());
    long length = body.stream().mapToLong(piece -> piece.length).sum();
    byte[] header =
        ("ALOHA " + kind() + " " + format + " " + length + " " + sha256 + "\n")
            .getBytes(ISO_8859_1);
    ByteBuffer file = ByteBuffer.allocate(Math.toIntExact(header.length + length)).put(header);
    body.forEach(file::put);
    return new Sealed(file.array(), sha256);
  }

  /** Checks a file, whose name is for messages. */
  Opened open(byte[] file, String name) {
    String head = new String(file, 0, Math.min(file.length, LONGEST_HEADER), ISO_8859_1);
    if (file.length < LONGEST_HEADER && head.indexOf('\n') < 0) {
      throw new BackupException(
          Reason.TRUNCATED, "%s is truncated: it has only %d bytes", name, file.length);
    }
    Matcher start = START.matcher(head);
    if (!start.lookingAt() || !start.group(1).equals(kind())) {
      throw altered(name, "it does not start as a file of its kind does");
    }
    int format = Integer.parseInt(start.group(2));
    if (format > newestFormat()) {
      throw new BackupException(
          Reason.NEWER_FORMAT,
          "%s has format %d, and this release reads only up to %d; use a newer release",
          name,
          format,
          newestFormat());
    }
    Matcher rest = REST.matcher(head).region(start.end(), head.length());
    if (!rest.lookingAt() || head.charAt(start.end() - 1) != ' ') {
      throw altered(name, "its first line is damaged");
    }
    long size = rest.end() + Long.parseLong(rest.group(1));
    if (file.length < size) {
      throw new BackupException(
          Reason.TRUNCATED, "%s is truncated: it has %d of its %d bytes", name, file.length, size);
    }
    ByteBuffer body = ByteBuffer.wrap(file, rest.end(), file.length - rest.end()).slice();
    MessageDigest digest = Sha256.sha256();
    digest.update(body.duplicate());
    if (file.length > size || !HexFormat.of().formatHex(digest.digest()).equals(rest.group(2))) {
      throw altered(name, "it does not match its checksum");
    }
    return new Opened(format, body, rest.group(2));
  }

  static BackupException altered(String name, String sign) {
    return new BackupException(Reason.ALTERED, "%s was altered: %s", name, sign);
  }

  private int newestFormat() {
    return this == KEYS ? Levels.FIRST : Levels.NEWEST;
  }

  private String kind() {
    return name().toLowerCase(Locale.ROOT);
  }
}
