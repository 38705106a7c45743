package io.aloha.tools.local;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.document.MalformedDocumentException;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.server.disk.DurableFiles;
import io.aloha.tools.client.FailureMessages;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The folder of one local cluster, locked for as long as this is open. */
final class DataFolder implements AutoCloseable {
  private static final Pattern BACK_END = Pattern.compile(".+-be-([0-9]{1,3})-[0-9]+");

  private final Path root;
  private final FileChannel lock;
  private String membershipText = "";
  private Optional<Membership> membership = Optional.empty();

  DataFolder(Path folder) {
    root = folder.toAbsolutePath().normalize();
    try {
      DurableFiles.createFolder(root);
      lock = FileChannel.open(root.resolve("lock"), CREATE, WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new HaltException(
            "the data folder %s is in use by another 'aloha local'; stop that, or choose another --data"
                .formatted(root));
      }
      DurableFiles.createFolder(documents());
      Files.createDirectories(logs());
      Files.createDirectories(pids());
    } catch (IOException e) {
      throw FailureMessages.of("cannot use the data folder " + root, e);
    }
  }

  Path root() {
    return root;
  }

  Path documents() {
    return documentsIn(root);
  }

  static Path documentsIn(Path folder) {
    return folder.resolve("documents");
  }

  Path logs() {
    return root.resolve("logs");
  }

  Path pids() {
    return root.resolve("pids");
  }

  Path volume(String node) {
    return volumes().resolve(node);
  }

  private Path volumes() {
    return root.resolve("volumes");
  }

  void write(Topology topology) {
    replace(documents().resolve(DocumentCodec.TOPOLOGY), DocumentCodec.write(topology));
  }

  /** Empty while the document is missing or damaged, which the epoch managers will mend. */
  Optional<Membership> membership() {
    try {
      String text = Files.readString(documents().resolve(DocumentCodec.MEMBERSHIP));
      if (!text.equals(membershipText)) {
        membership = Optional.of(DocumentCodec.readMembership(text));
        membershipText = text;
      }
      return membership;
    } catch (IOException | MalformedDocumentException e) {
      return Optional.empty();
    }
  }

  /** How many partitions the membership has or, while there is none, have a volume. */
  int heldPartitions() {
    return membership().map(Membership::partitions).orElseGet(this::partitionsWithVolumes);
  }

  private int partitionsWithVolumes() {
    String[] names = volumes().toFile().list();
    return Stream.of(names == null ? new String[0] : names)
        .map(BACK_END::matcher)
        .filter(name -> name.matches())
        .mapToInt(name -> Integer.parseInt(name.group(1)) + 1)
        .max()
        .orElse(0);
  }

  void writePid(String node, long pid) {
    replace(pidFile(node), pid + "\n");
  }

  void deletePid(String node) {
    try {
      Files.deleteIfExists(pidFile(node));
    } catch (IOException e) {
      throw FailureMessages.of("cannot delete " + pidFile(node), e);
    }
  }

  private Path pidFile(String node) {
    return pids().resolve(node + ".pid");
  }

  /** Readers see the old text or the new, also after a power cut. */
  static void replace(Path file, String text) {
    try {
      DurableFiles.replace(file, text.getBytes(UTF_8));
    } catch (IOException e) {
      throw FailureMessages.of("cannot write " + file, e);
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw FailureMessages.of("cannot unlock " + root, e);
    }
  }
}
