package io.aloha.server.volume;

import io.aloha.cluster.HaltException;
import io.aloha.server.disk.DurableFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A volume's folder, held against every other user: its names, and the removal of its queues. */
final class VolumeFolder implements Closeable {
  private static final Pattern QUEUE = Pattern.compile("(log|checkpoint)-[0-9]{12}");

  /** Closing any channel of a file drops the whole process's lock, so none may open it twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private final FileChannel lock;

  private VolumeFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  static VolumeFolder hold(Path wanted) throws IOException {
    DurableFiles.createFolder(wanted);
    Path path = wanted.toRealPath();
    if (HELD.add(path)) {
      FileChannel lock = null;
      boolean locked = false;
      try {
        lock =
            FileChannel.open(
                path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        locked = lock.tryLock() != null;
        if (locked) {
          return new VolumeFolder(path, lock);
        }
      } finally {
        if (!locked) {
          if (lock != null) {
            lock.close();
          }
          HELD.remove(path);
        }
      }
    }
    throw new HaltException(
        "data folder " + wanted + " is in use by another node; stop that, or choose another");
  }

  Path path() {
    return path;
  }

  Path manifest() {
    return path.resolve("manifest");
  }

  Path watermark() {
    return path.resolve("watermark");
  }

  Path segment(QueueExtent extent) {
    return queue("log", extent);
  }

  Path checkpoint(QueueExtent extent) {
    return queue("checkpoint", extent);
  }

  void store(VolumeManifest manifest) throws IOException {
    DurableFiles.replace(manifest(), manifest.encode());
  }

  /** The highest number of a queue that is present, or 0. */
  long highestNumber() throws IOException {
    return queues().stream().mapToLong(VolumeFolder::numberOf).max().orElse(0);
  }

  void deleteQueues(LongPredicate doomed) throws IOException {
    for (Path queue : queues()) {
      if (doomed.test(numberOf(queue))) {
        for (Path file : list(queue)) {
          Files.delete(file);
        }
        Files.delete(queue);
      }
    }
  }

  @Override
  public void close() throws IOException {
    if (lock.isOpen()) {
      lock.close();
      HELD.remove(path);
    }
  }

  /** Says what went wrong in words; some exceptions give only a path. */
  static String describe(Throwable failure) {
    if (failure instanceof NoSuchFileException) {
      return failure.getMessage() + " is missing";
    } else if (failure instanceof AccessDeniedException) {
      return "no permission for " + failure.getMessage();
    } else if (failure instanceof FileAlreadyExistsException) {
      return failure.getMessage() + " is in the way";
    }
    return failure instanceof IOException && failure.getMessage() != null
        ? failure.getMessage()
        : failure.toString();
  }

  private Path queue(String kind, QueueExtent extent) {
    return path.resolve(String.format(Locale.ROOT, "%s-%012d", kind, extent.number()));
  }

  private List<Path> queues() throws IOException {
    return list(path).stream()
        .filter(entry -> QUEUE.matcher(entry.getFileName().toString()).matches())
        .toList();
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }

  private static long numberOf(Path queue) {
    String name = queue.getFileName().toString();
    return Long.parseLong(name.substring(name.indexOf('-') + 1));
  }
}
