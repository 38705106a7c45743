package io.aloha.server.backup.stored;

import io.aloha.server.backup.stored.BackupException.Reason;
import io.aloha.server.backup.stored.Manifest.KeysFile;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The backups at a location. One is complete exactly when it has a manifest. */
public record Backups(Location location) {
  public static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,199}");

  private static final String FOLDER = "backups";

  /** Those of complete and unfinished backups alike. */
  public List<String> names() {
    return location.list(FOLDER).stream().filter(NAME.asMatchPredicate()).toList();
  }

  /** Empty unless the backup is complete. */
  public Optional<Manifest> find(String name) {
    String path = manifestOf(name);
    return location.read(path).map(file -> Manifest.read(name, file, location.describe(path)));
  }

  public Manifest get(String name) {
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
  public List<Manifest> complete(Consumer<BackupException> damaged) {
    List<Manifest> found = new ArrayList<>();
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
    found.sort(Comparator.comparing(Manifest::time).thenComparing(Manifest::version).reversed());
    return found;
  }

  /** Gives the chunks of one file, once the whole file has been checked. */
  public void read(Manifest backup, KeysFile file, Consumer<byte[]> chunks) {
    String path = folderOf(backup.name()) + "/" + file.path();
    String name = describe(backup, file);
    byte[] content =
        location
            .read(path)
            .orElseThrow(
                () ->
                    new BackupException(
                        Reason.MISSING, "%s is missing, though the manifest lists it", name));
    Envelope.Opened opened = Envelope.KEYS.open(content, name);
    if (content.length != file.bytes() || !opened.sha256().equals(file.sha256())) {
      throw Envelope.altered(name, "it does not match the checksum in the manifest");
    }
    while (opened.body().hasRemaining()) {
      chunks.accept(Body.takeBytes(opened.body(), name));
    }
  }

  public String describe(Manifest backup, KeysFile file) {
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
    List<KeysFile> listed = find(name).map(Manifest::files).orElse(List.of());
    for (String entry : entries) {
      if (Attempt.began(entry).filter(begunBefore::isAfter).isPresent()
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
