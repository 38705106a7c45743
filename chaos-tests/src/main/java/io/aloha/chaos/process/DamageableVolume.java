package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.chaos.workload.WorkloadClients;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A back end's folder, as a bad disk or a careless person meets it. */
record DamageableVolume(Path folder) {
  /** The data lies at the start of files that are mostly holes. */
  private static final int SEARCHED_BYTES = 4 << 20;

  private static final Pattern KEY = Pattern.compile(WorkloadClients.KEY_PREFIX, Pattern.LITERAL);

  /** The checkpoints that are being written. Chronicle's own file goes when one is finished. */
  List<Path> drafts() {
    return queues("checkpoint").stream().filter(DamageableVolume::isOpen).toList();
  }

  List<Path> checkpoints() {
    return queues("checkpoint").stream().filter(queue -> !isOpen(queue)).toList();
  }

  List<Path> segments() {
    return queues("log");
  }

  /**
   * Flips one bit of a client's key in each of those queues, since any but one may be a leftover
   * that nobody reads. It keeps clear of a log's tail, which may rightly be cut. Says where.
   */
  List<String> flip(List<Path> queues, RandomGenerator random) throws IOException {
    List<String> places = new ArrayList<>();
    for (Path queue : queues) {
      for (Path file : list(queue)) {
        int[] keys = keyOffsets(file);
        if (keys.length > 0) {
          int offset = keys[random.nextInt((keys.length + 1) / 2)];
          try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "rw")) {
            bytes.seek(offset);
            bytes.write(WorkloadClients.KEY_PREFIX.charAt(0) ^ (1 << random.nextInt(Byte.SIZE)));
            bytes.getFD().sync();
          }
          places.add("byte " + offset + " of " + queue.getFileName());
        }
      }
    }
    return places;
  }

  /** Deletes all that is in the folder. */
  void wipe() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.skip(1).sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  /** The blocks in use, which Java cannot tell for sparse files. */
  long usedBytes() throws IOException {
    // du also fails when a file goes while it counts, but still prints its sum.
    String sum =
        SystemPrograms.attempt("du", "-sk", "--exclude=" + LoopDevice.FILLER, folder)
            .split("\\s", 2)[0];
    return sum.isEmpty() ? 0 : Long.parseLong(sum) << 10;
  }

  private List<Path> queues(String kind) {
    return list(folder).stream()
        .filter(queue -> queue.toFile().getName().startsWith(kind + "-"))
        .toList();
  }

  private static boolean isOpen(Path queue) {
    return Files.exists(queue.resolve("metadata.cq4t"));
  }

  /** Empty if the node has just deleted the folder. */
  private static List<Path> list(Path parent) {
    return Stream.of(Objects.requireNonNullElse(parent.toFile().listFiles(), new File[0]))
        .map(File::toPath)
        .sorted()
        .toList();
  }

  private static int[] keyOffsets(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String content = new String(in.readNBytes(SEARCHED_BYTES), ISO_8859_1);
      return KEY.matcher(content).results().mapToInt(MatchResult::start).toArray();
    }
  }
}
