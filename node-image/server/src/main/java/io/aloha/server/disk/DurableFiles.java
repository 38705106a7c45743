package io.aloha.server.disk;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Blocking file operations that are on the disk when they return. */
public final class DurableFiles {
  private DurableFiles() {}

  /** Writes and syncs a file's content. Its name lasts only once its folder is synced too. */
  public static void write(Path file, byte[] content) throws IOException {
    try (FileChannel channel = FileChannel.open(file, CREATE, WRITE, TRUNCATE_EXISTING)) {
      writeAt(channel, ByteBuffer.wrap(content), 0);
      channel.force(true);
    }
  }

  /** Gives a file new content, so that a crash leaves either the old or the new. */
  public static void replace(Path file, byte[] content) throws IOException {
    Path next = file.resolveSibling(file.getFileName() + ".new");
    write(next, content);
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    syncName(file);
  }

  /** Makes a folder and its missing parents. */
  public static void createFolder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      createFolder(parentOf(folder));
      Files.createDirectories(folder);
      syncName(folder);
    }
  }

  /** Syncs the folder that holds {@code path}, and so every creation and rename in it. */
  public static void syncName(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(parentOf(path), READ)) {
      channel.force(true);
    }
  }

  /** Writes all of a buffer, without a sync. */
  public static void writeAt(FileChannel channel, ByteBuffer bytes, long offset)
      throws IOException {
    for (long at = offset; bytes.hasRemaining(); ) {
      at += channel.write(bytes, at);
    }
  }

  private static Path parentOf(Path path) throws IOException {
    Path parent = path.toAbsolutePath().getParent();
    if (parent == null) {
      throw new IOException(path + " is in no folder");
    }
    return parent;
  }
}
