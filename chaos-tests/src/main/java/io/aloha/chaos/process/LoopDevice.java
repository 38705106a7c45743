package io.aloha.chaos.process;

import static java.nio.file.StandardOpenOption.APPEND;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Optional;
import java.util.stream.Stream;

/** A small ext4 file system of its own under one folder, which can fill up and lose power. */
final class LoopDevice {
  static final String FILLER = "filler";

  private static final String SIZE = "128M";
  private static final int BLOCK_BYTES = 4096;
  private static final int SECTOR_BYTES = 512;
  private static final int COPY_ATTEMPTS = 20;

  /** What the kernel counts of a device's writes. */
  private record Traffic(long sectorsWritten, long inFlight) {}

  private final Path folder;
  private final Path image;

  LoopDevice(Path folder) {
    this.folder = folder;
    image = folder.resolveSibling(folder.getFileName() + ".img");
  }

  /** Why this machine cannot have one, if so. */
  static Optional<String> obstacle() {
    if (!"root".equals(System.getProperty("user.name"))) {
      return Optional.of("it mounts loop devices, which needs root");
    }
    if (!Files.exists(Path.of("/dev/loop-control"))) {
      return Optional.of("this machine has no loop devices");
    }
    return Stream.of("mkfs.ext4", "mount", "findmnt", "fallocate")
        .filter(program -> !SystemPrograms.exists(program))
        .findFirst()
        .map(program -> "it needs " + program + " on the PATH");
  }

  void create() throws IOException {
    SystemPrograms.run(
        "mkfs.ext4",
        "-q",
        "-m0",
        "-b" + BLOCK_BYTES,
        "-N1024",
        "-Elazy_itable_init=0,lazy_journal_init=0",
        image,
        SIZE);
    mount();
  }

  /** Takes every free block. */
  void fill() throws IOException {
    Path filler = folder.resolve(FILLER);
    SystemPrograms.attempt(
        "fallocate", "--length", Files.getFileStore(folder).getUsableSpace(), filler);
    try (OutputStream rest = Files.newOutputStream(filler, APPEND)) {
      while (true) {
        rest.write(new byte[BLOCK_BYTES]);
      }
    } catch (IOException full) {
      if (!Files.exists(filler)) {
        throw full;
      }
    }
  }

  void free() throws IOException {
    Files.deleteIfExists(folder.resolve(FILLER));
  }

  /**
   * Replaces the file system by what its device holds now, without what only the page cache has.
   * Whoever used it must be dead. Returns the bytes that were lost.
   */
  long cutPower() throws IOException {
    Path device = Path.of(SystemPrograms.run("findmnt", "--noheadings", "--output=SOURCE", folder));
    Path counters = Path.of("/sys/block").resolve(device.getFileName()).resolve("stat");
    Path copy = image.resolveSibling(image.getFileName() + ".cut");
    for (int attempt = 0; attempt < COPY_ATTEMPTS; attempt++) {
      Traffic before = traffic(counters);
      SystemPrograms.run("cp", "--sparse=always", image, copy);
      // If the kernel wrote meanwhile, the copy is no state that the device ever had.
      if (before.inFlight() == 0 && traffic(counters).equals(before)) {
        SystemPrograms.run("sync", "--file-system", folder);
        long lostSectors = traffic(counters).sectorsWritten() - before.sectorsWritten();
        SystemPrograms.run("umount", "--lazy", folder);
        Files.move(copy, image, StandardCopyOption.ATOMIC_MOVE);
        mount();
        return lostSectors * SECTOR_BYTES;
      }
    }
    throw new IOException(device + " never stood still long enough to be copied");
  }

  /** Unmounts it if it is mounted, which also frees the device. */
  void remove() throws IOException {
    SystemPrograms.attempt("umount", "--lazy", folder);
  }

  /** With the journal's own commits put off, nothing is durable by luck. */
  private void mount() throws IOException {
    SystemPrograms.run("mount", "--no-mtab", "--options=loop,noatime,commit=300", image, folder);
  }

  private static Traffic traffic(Path counters) throws IOException {
    String[] fields = Files.readString(counters).strip().split(" +", -1);
    return new Traffic(Long.parseLong(fields[6]), Long.parseLong(fields[8]));
  }
}
