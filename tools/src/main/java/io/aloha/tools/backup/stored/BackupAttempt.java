package io.aloha.tools.backup.stored;

import io.aloha.cluster.membership.Levels;
import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.backup.stored.BackupManifest.KeysFile;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;

/**
 * One try at writing a backup. It has a folder of its own, so that tries never mix, however many
 * run at once under one name. The first to write the manifest wins.
 */
public final class BackupAttempt {
  private static final int FILE_BYTES = 8 << 20;

  private final BackupLocation location;
  private final String name;
  private final String id =
      System.currentTimeMillis() + "-" + UUID.randomUUID().toString().substring(0, 8);
  private final List<KeysFile> files = new ArrayList<>();
  private FileBody body = new FileBody();
  private long bodyBytes;

  /** From here on the manifest may exist, whatever the location answered. */
  private boolean published;

  public BackupAttempt(BackupLocation location, String name) {
    this.location = location;
    this.name = name;
  }

  /** When the attempt with that folder began, if it is an attempt's. */
  static Optional<Instant> began(String folder) {
    return Optional.of(folder)
        .filter(id -> id.matches("[0-9]{1,18}-[0-9a-f]{8}"))
        .map(id -> Instant.ofEpochMilli(Long.parseLong(id.substring(0, id.indexOf('-')))));
  }

  public String id() {
    return id;
  }

  public void add(byte[] chunk) {
    body.bytes(chunk);
    bodyBytes += chunk.length;
    if (bodyBytes >= FILE_BYTES) {
      writeFile();
    }
  }

  /** Completes the backup. Empty if another attempt was first. */
  public Optional<BackupManifest> finish(
      String history, long version, Instant time, int level, long keys) {
    if (!body.pieces().isEmpty()) {
      writeFile();
    }
    BackupCatalog backups = new BackupCatalog(location);
    // Some servers ignore the condition on a write.
    if (backups.find(name).isPresent()) {
      return Optional.empty();
    }
    if (location.list(folder()).stream().filter(file -> file.endsWith(".keys")).count()
        != files.size()) {
      throw new BackupException(
          Reason.UNAVAILABLE,
          "files in %s were deleted while the backup was taken",
          location.describe(folder()));
    }
    BackupManifest manifest = new BackupManifest(name, history, version, time, level, keys, files);
    published = true;
    // A write that was repeated after a lost answer finds its own file.
    if (location.create(BackupCatalog.manifestOf(name), manifest.write())
        || backups.get(name).equals(manifest)) {
      return Optional.of(manifest);
    }
    published = false;
    return Optional.empty();
  }

  /** Deletes what was written, unless a manifest may list it. */
  public void discard() {
    if (!published) {
      location.deleteFolder(folder());
    }
  }

  private void writeFile() {
    String file = String.format(Locale.ROOT, "%06d.keys", files.size() + 1);
    FileEnvelope.Sealed sealed = FileEnvelope.KEYS.seal(Levels.FIRST, body.pieces());
    body = new FileBody();
    bodyBytes = 0;
    location.create(folder() + "/" + file, sealed.file());
    files.add(new KeysFile(id + "/" + file, sealed.file().length, sealed.sha256()));
  }

  private String folder() {
    return BackupCatalog.folderOf(name) + "/" + id;
  }
}
