package io.aloha.bench.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What Linux's {@code /proc} says that a process has used. */
public final class ProcessUsage {
  /** {@code USER_HZ} is 100 on every architecture that runs a JDK. */
  private static final double SECONDS_PER_TICK = 0.01;

  /** Fields of {@code stat}, counted from the one after the name. */
  private static final int USER_TIME = 11;

  private static final int CHILDREN_USER_TIME = 13;

  private ProcessUsage() {}

  /** The CPU time of a process, and of its children that have ended. */
  public static double cpuSeconds(long pid) {
    return read(proc(pid).resolve("stat"))
        .map(stat -> seconds(stat, USER_TIME) + seconds(stat, CHILDREN_USER_TIME))
        .orElse(0.0);
  }

  /** The same, with that of its living descendants. */
  public static double familyCpuSeconds(long pid) {
    return cpuSeconds(pid)
        + ProcessHandle.of(pid).stream()
            .flatMap(ProcessHandle::descendants)
            .mapToDouble(descendant -> cpuSeconds(descendant.pid()))
            .sum();
  }

  /** The CPU time of a JVM's compiler threads; 0 for other programs. */
  public static double compilerSeconds(long pid) {
    try (Stream<Path> threads = Files.list(proc(pid).resolve("task"))) {
      return threads
          .flatMap(thread -> read(thread.resolve("stat")).stream())
          .filter(stat -> stat.contains(" CompilerThre"))
          .mapToDouble(stat -> seconds(stat, USER_TIME))
          .sum();
    } catch (IOException | UncheckedIOException e) {
      throw new BenchException("cannot list the threads of process " + pid, e);
    }
  }

  public static long residentBytes(long pid) {
    return 1024 * number(pid, "status", "VmRSS");
  }

  /** Resident memory without mapped files. */
  public static long anonymousBytes(long pid) {
    return 1024 * number(pid, "status", "RssAnon");
  }

  /** The bytes that it has caused to be written to a disk. */
  public static long writtenBytes(long pid) {
    return number(pid, "io", "write_bytes");
  }

  /** The cores that it may use, as {@code taskset} takes them. */
  public static String cores(long pid) {
    return field(proc(pid).resolve("status"), "Cpus_allowed_list").orElseThrow();
  }

  /** The value after the name and a colon, in a file such as {@code /proc/cpuinfo}. */
  public static Optional<String> field(Path file, String name) {
    return read(file).stream()
        .flatMap(String::lines)
        .filter(line -> line.startsWith(name))
        .map(line -> line.substring(line.indexOf(':') + 1).strip())
        .findFirst();
  }

  /** False for one that has ended, also if nobody has collected its status. */
  static boolean isRunning(long pid) {
    return read(proc(pid).resolve("stat"))
        .filter(stat -> !fields(stat).get(0).equals("Z"))
        .isPresent();
  }

  private static long number(long pid, String file, String name) {
    return field(proc(pid).resolve(file), name)
        .map(value -> Long.parseLong(value.replace(" kB", "")))
        .orElseThrow(
            () -> new BenchException("/proc/%d/%s gives no %s".formatted(pid, file, name)));
  }

  /** A user time, and the system time that follows it. */
  private static double seconds(String stat, int first) {
    List<String> fields = fields(stat);
    return (Long.parseLong(fields.get(first)) + Long.parseLong(fields.get(first + 1)))
        * SECONDS_PER_TICK;
  }

  private static List<String> fields(String stat) {
    return List.of(stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1));
  }

  private static Path proc(long pid) {
    return Path.of("/proc", Long.toString(pid));
  }

  private static Optional<String> read(Path file) {
    try {
      return Optional.of(Files.readString(file));
    } catch (IOException gone) {
      return Optional.empty();
    }
  }
}
