package io.aloha.tools.backup.stored;

import static java.util.Objects.requireNonNull;

import io.aloha.server.disk.DurableFiles;
import io.aloha.tools.backup.stored.BackupException.Reason;
import io.aloha.tools.client.FailureMessages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;

/** A folder of this machine, or a mounted volume. */
record FolderLocation(Path root) implements BackupLocation {
  @Override
  public Optional<byte[]> read(String path) {
    Path file = root.resolve(path);
    try {
      if (Files.size(file) > LARGEST_FILE) {
        throw new BackupException(Reason.ALTERED, "%s was altered: it is far too large", file);
      }
      return Optional.of(Files.readAllBytes(file));
    } catch (NoSuchFileException absent) {
      return Optional.empty();
    } catch (IOException e) {
      if (liesUnderAFile(file)) {
        return Optional.empty();
      }
      throw failure("cannot read " + file, e);
    }
  }

  @Override
  public boolean create(String path, byte[] content) {
    Path file = root.resolve(path);
    Path draft = file.resolveSibling("." + UUID.randomUUID() + ".draft");
    try {
      DurableFiles.createFolder(requireNonNull(file.getParent()));
      boolean created;
      try {
        DurableFiles.write(draft, content);
        created = publish(draft, file);
      } finally {
        Files.deleteIfExists(draft);
      }
      DurableFiles.syncName(file);
      return created;
    } catch (IOException e) {
      throw failure("cannot write " + file, e);
    }
  }

  /** A link fails atomically on a name that is taken, where a rename would replace the file. */
  private static boolean publish(Path draft, Path file) throws IOException {
    try {
      try {
        Files.createLink(file, draft);
      } catch (FileSystemException | UnsupportedOperationException takenOrNoLinksHere) {
        Files.move(draft, file);
      }
      return true;
    } catch (FileAlreadyExistsException taken) {
      return false;
    }
  }

  @Override
  public List<String> list(String folder) {
    Path path = root.resolve(folder);
    try (Stream<Path> entries = Files.list(path)) {
      return entries.map(entry -> entry.getFileName().toString()).sorted().toList();
    } catch (NoSuchFileException absent) {
      return List.of();
    } catch (NotDirectoryException file) {
      if (Files.isDirectory(root)) {
        return List.of();
      }
      throw new BackupException(Reason.BAD_LOCATION, "%s is not a folder", root);
    } catch (IOException e) {
      throw failure("cannot list " + path, e);
    } catch (UncheckedIOException e) {
      throw failure("cannot list " + path, new IOException(e.getMessage(), e));
    }
  }

  @Override
  public void delete(String path) {
    Path file = root.resolve(path);
    try {
      if (Files.deleteIfExists(file)) {
        DurableFiles.syncName(file);
      }
    } catch (IOException e) {
      throw failure("cannot delete " + file, e);
    }
  }

  @Override
  public void deleteFolder(String folder) {
    Path path = root.resolve(folder);
    if (Files.notExists(path)) {
      return;
    }
    try (Stream<Path> entries = Files.walk(path)) {
      for (Path entry : entries.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(entry);
      }
    } catch (IOException e) {
      throw failure("cannot delete " + path, e);
    } catch (UncheckedIOException e) {
      throw failure("cannot delete " + path, new IOException(e.getMessage(), e));
    }
  }

  @Override
  public String describe(String path) {
    return root.resolve(path).toString();
  }

  @Override
  public void close() {}

  private static boolean liesUnderAFile(Path file) {
    return Stream.iterate(file.getParent(), above -> above != null, Path::getParent)
        .anyMatch(Files::isRegularFile);
  }

  private static BackupException failure(String attempt, IOException cause) {
    Reason reason = Reason.UNAVAILABLE;
    if (cause instanceof AccessDeniedException
        || String.valueOf(cause.getMessage()).endsWith("Read-only file system")) {
      reason = Reason.ACCESS_DENIED;
    } else if (cause instanceof FileAlreadyExistsException) {
      reason = Reason.BAD_LOCATION;
    }
    return new BackupException(reason, "%s", FailureMessages.of(attempt, cause).getMessage());
  }
}
