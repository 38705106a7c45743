package io.aloha.tools.backup.stored;

import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.backup.stored.BackupManifest.KeysFile;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The backups at a location. One is complete exactly when it has a manifest. */
public record BackupCatalog(BackupLocation location) {
  public static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,199}");

  private static final String FOLDER = "backups";

  /** Those of complete and unfinished backups alike. */
  public List<String> names() {
    return location.list(FOLDER).stream().filter(NAME.asMatchPredicate()).toList();
  }

  /** Empty unless the backup is complete. */
  public Optional<BackupManifest> find(String name) {
    String path = manifestOf(name);
    return location
        .read(path)
        .map(file -> BackupManifest.read(name, file, location.describe(path)));
  }

  public BackupManifest get(String name) {
    return find(name)
        .orElseThrow(
            () ->
                location.list(folderOf(name)).isEmpty()
                    ? new BackupException(
                        Reason.MISSING,
                        "there is no backup named %s at %s; 'aloha backup list' shows what is there",
                        name,
                        location.describe(""))
                    : new BackupException(
                        Reason.MISSING,
                        "%s is missing: the backup was never finished, or has lost that file",
                        location.describe(manifestOf(name))));
  }

  /** The complete backups, newest first, without those whose damaged manifest is reported. */
  public List<BackupManifest> complete(Consumer<BackupException> damaged) {
    List<BackupManifest> found = new ArrayList<>();
    for (String name : names()) {
      try {
        find(name).ifPresent(found::add);
      } catch (BackupException e) {
        switch (e.reason()) {
          case TRUNCATED, ALTERED, NEWER_FORMAT -> damaged.accept(e);
          default -> throw e;
        }
      }
    }
    found.sort(
        Comparator.comparing(BackupManifest::time)
            .thenComparing(BackupManifest::version)
            .reversed());
    return found;
  }

  /** Gives the chunks of one file, once the whole file has been checked. */
  public void read(BackupManifest backup, KeysFile file, Consumer<byte[]> chunks) {
    String path = folderOf(backup.name()) + "/" + file.path();
    String name = describe(backup, file);
    byte[] content =
        location
            .read(path)
            .orElseThrow(
                () ->
                    new BackupException(
                        Reason.MISSING, "%s is missing, though the manifest lists it", name));
    FileEnvelope.Opened opened = FileEnvelope.KEYS.open(content, name);
    if (content.length != file.bytes() || !opened.sha256().equals(file.sha256())) {
      throw FileEnvelope.altered(name, "it does not match the checksum in the manifest");
    }
    while (opened.body().hasRemaining()) {
      chunks.accept(FileBody.takeBytes(opened.body(), name));
    }
  }

  public String describe(BackupManifest backup, KeysFile file) {
    return location.describe(folderOf(backup.name()) + "/" + file.path());
  }

  /** The manifest goes first, so that no complete backup ever lacks a file. */
  public void delete(String name) {
    location.delete(manifestOf(name));
    location.deleteFolder(folderOf(name));
  }

  /** Deletes the attempts that began before that time, but for the one that the manifest lists. */
  public void deleteAttempts(String name, Instant begunBefore) {
    List<String> entries = location.list(folderOf(name));
    List<KeysFile> listed = find(name).map(BackupManifest::files).orElse(List.of());
    for (String entry : entries) {
      if (BackupAttempt.began(entry).filter(begunBefore::isAfter).isPresent()
          && listed.stream().noneMatch(file -> file.path().startsWith(entry + "/"))) {
        location.deleteFolder(folderOf(name) + "/" + entry);
      }
    }
  }

  static String folderOf(String name) {
    if (!NAME.matcher(name).matches()) {
      throw new IllegalArgumentException("'" + name + "' is not a backup's name");
    }
    return FOLDER + "/" + name;
  }

  static String manifestOf(String name) {
    return folderOf(name) + "/manifest";
  }
}
