package io.aloha.server.documents;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.crds.document.Documents;
import io.aloha.server.disk.DurableFiles;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/**
 * The documents as two files, with the membership's digest as its revision. Only the comparison and
 * the rename hold the lock, as a manager that froze with it would keep all others from swapping.
 */
final class FileShelf implements Shelf {
  private static final long LOCK_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** The system's lock belongs to the whole process, so its threads take turns on this first. */
  private static final Object IN_PROCESS = new Object();

  private final Path folder;
  private final Path membership;
  private String durableRevision = "";

  FileShelf(Path folder) {
    this.folder = folder;
    membership = folder.resolve(Documents.MEMBERSHIP);
  }

  @Override
  public Texts read() throws IOException {
    Path file = folder.resolve(Documents.TOPOLOGY);
    byte[] topology;
    try {
      topology = Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      throw new IOException(file + " is missing", e);
    }
    byte[] current = current();
    String revision = revisionOf(current);
    if (!revision.equals(durableRevision)) {
      // Its writer may not have synced the rename yet, and no version may be acted on and lost.
      DurableFiles.syncName(membership);
      durableRevision = revision;
    }
    return new Texts(new String(topology, UTF_8), new String(current, UTF_8), revision);
  }

  @Override
  public Optional<String> swap(String revision, String text) throws IOException {
    byte[] content = text.getBytes(UTF_8);
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path next = folder.resolve(".membership-" + unique);
    try {
      DurableFiles.write(next, content);
      if (!moveIfAt(revision, next)) {
        return Optional.empty();
      }
    } finally {
      Files.deleteIfExists(next);
    }
    DurableFiles.syncName(membership);
    durableRevision = revisionOf(content);
    return Optional.of(durableRevision);
  }

  @Override
  public String toString() {
    return "the documents in " + folder;
  }

  private boolean moveIfAt(String revision, Path next) throws IOException {
    synchronized (IN_PROCESS) {
      Path file = folder.resolve("membership.lock");
      try (FileChannel lock =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        acquire(lock, file);
        if (!revisionOf(current()).equals(revision)) {
          return false;
        }
        Files.move(next, membership, StandardCopyOption.ATOMIC_MOVE);
        return true;
      }
    }
  }

  private static void acquire(FileChannel lock, Path file) throws IOException {
    long start = System.nanoTime();
    while (lock.tryLock() == null) {
      if (System.nanoTime() - start > LOCK_WAIT_NANOS) {
        throw new IOException("another process does not let go of " + file);
      }
      try {
        Thread.sleep(1);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while waiting for " + file);
      }
    }
  }

  private byte[] current() throws IOException {
    try {
      return Files.readAllBytes(membership);
    } catch (NoSuchFileException e) {
      return new byte[0];
    }
  }

  private static String revisionOf(byte[] content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
