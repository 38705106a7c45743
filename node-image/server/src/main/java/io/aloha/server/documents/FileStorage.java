package io.aloha.server.documents;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.server.disk.DurableFiles;
import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The documents as two files, with the membership's digest as its revision.
 *
 * <p>A swap takes no lock, as a manager that froze with one would keep all others from swapping. It
 * writes a proposal, deletes everyone else's, compares, and renames its own. Of two swaps that
 * overlap, the one that looks for proposals later finds the other's: either as a proposal, which
 * can then no longer be renamed, or already as the membership, so that its own comparison fails.
 */
final class FileStorage implements DocumentStorage {
  private static final String PROPOSAL = ".membership-";

  /** Two swaps can delete each other's proposals. Each then waits for a random time. */
  private static final int ATTEMPTS = 8;

  private static final long FIRST_WAIT_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

  private final Path folder;
  private final Path membership;
  private String durableRevision = "";

  FileStorage(Path folder) {
    this.folder = folder;
    membership = folder.resolve(DocumentCodec.MEMBERSHIP);
  }

  @Override
  public Texts read() throws IOException {
    Path file = folder.resolve(DocumentCodec.TOPOLOGY);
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
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
      // A swap that is already out of date must not get in the way of one that is not.
      if (!isAt(revision)) {
        return Optional.empty();
      }
      String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
      Path proposal = folder.resolve(PROPOSAL + unique);
      try {
        if (propose(revision, content, proposal) && install(proposal)) {
          DurableFiles.syncName(membership);
          durableRevision = revisionOf(content);
          return Optional.of(durableRevision);
        }
      } finally {
        Files.deleteIfExists(proposal);
      }
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(FIRST_WAIT_NANOS << attempt));
    }
    throw new IOException("other managers keep interrupting the update of " + membership);
  }

  @Override
  public String toString() {
    return "the documents in " + folder;
  }

  /** After this, the membership stays at {@code revision} for as long as the proposal exists. */
  boolean propose(String revision, byte[] content, Path proposal) throws IOException {
    DurableFiles.write(proposal, content);
    try (DirectoryStream<Path> proposals = Files.newDirectoryStream(folder, PROPOSAL + "*")) {
      for (Path other : proposals) {
        if (!other.equals(proposal)) {
          Files.deleteIfExists(other);
        }
      }
    } catch (DirectoryIteratorException e) {
      throw new IOException("cannot list " + folder, e);
    }
    return isAt(revision);
  }

  /** Fails if another swap has deleted the proposal. */
  boolean install(Path proposal) throws IOException {
    try {
      Files.move(proposal, membership, StandardCopyOption.ATOMIC_MOVE);
      return true;
    } catch (NoSuchFileException deleted) {
      return false;
    }
  }

  private boolean isAt(String revision) throws IOException {
    return revisionOf(current()).equals(revision);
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
