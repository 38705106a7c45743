package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;

import io.aloha.chaos.tool.target.NodeUsage;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Topology.Place;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One node over all its runs. What is done to it is noted in its log, between its own lines. */
final class ChaosNode {
  private static final String NOTE = " CHAOS ";

  private final Place place;
  private final List<String> command;
  private final Path log;
  private final DamageableVolume volume;
  private final SignalSender signals;
  private volatile @Nullable Process process;
  private boolean retired;

  ChaosNode(
      Place place, List<String> command, Path log, DamageableVolume volume, SignalSender signals) {
    this.place = place;
    this.command = new ArrayList<>(command);
    this.log = log;
    this.volume = volume;
    this.signals = signals;
  }

  Place place() {
    return place;
  }

  String name() {
    return place.name();
  }

  boolean is(Component component) {
    return place.component() == component;
  }

  DamageableVolume volume() {
    return volume;
  }

  /** Chooses the server's jar for the next starts. */
  synchronized void useJar(Path jar) {
    command.set(command.indexOf("-jar") + 1, jar.toString());
  }

  /** Adds a flag of {@code aloha node} for the next starts. */
  synchronized void addFlag(String flag) {
    command.add(flag);
  }

  synchronized void start() throws IOException {
    if (retired || isAlive()) {
      throw new IllegalStateException(name() + (retired ? " is gone for good" : " is running"));
    }
    note("starting");
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(log.toFile()))
            .start();
  }

  /** Sends SIGKILL to all before it waits for any. */
  static void kill(List<ChaosNode> nodes) throws IOException {
    List<Process> processes =
        nodes.stream().map(node -> node.process).filter(Objects::nonNull).toList();
    processes.forEach(Process::destroyForcibly);
    processes.forEach(killed -> killed.onExit().join());
    for (ChaosNode node : nodes) {
      node.note("killed");
    }
  }

  /** Kills it, and keeps a fault that still runs from starting it again. */
  synchronized void retire() {
    retired = true;
    Process last = process;
    if (last != null) {
      last.destroyForcibly().onExit().join();
    }
  }

  /** Takes a name such as STOP. */
  void signal(String name) throws IOException {
    Process running = process;
    if (running != null && running.isAlive()) {
      signals.send(name, running);
      note("SIG" + name);
    }
  }

  boolean isAlive() {
    Process running = process;
    return running != null && running.isAlive();
  }

  /** Whether the kernel has it stopped by a signal. */
  boolean isFrozen() {
    return status().contains("\nState:\tT");
  }

  /** A place in its log, for {@link #logSince}. */
  long logMark() {
    return log.toFile().length();
  }

  String logSince(long mark) {
    try (InputStream in = new FileInputStream(log.toFile())) {
      in.skipNBytes(mark);
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String lastWords() {
    return logSince(0)
        .lines()
        .filter(line -> !line.contains(NOTE))
        .reduce("", (earlier, later) -> later);
  }

  Optional<NodeUsage> usage() {
    String status = status();
    try (Stream<Path> descriptors = Files.list(proc("fd"))) {
      NodeUsage usage =
          new NodeUsage(
              name(),
              field(status, "RssAnon") << 10,
              field(status, "Threads"),
              descriptors.count(),
              is(Component.BACKEND) ? volume.usedBytes() : 0);
      return Optional.of(usage).filter(measured -> measured.memoryBytes() > 0);
    } catch (IOException | UncheckedIOException ended) {
      return Optional.empty();
    }
  }

  @Override
  public String toString() {
    return name();
  }

  private void note(String what) throws IOException {
    Files.writeString(log, Instant.now() + NOTE + name() + " " + what + "\n", CREATE, APPEND);
  }

  private String status() {
    try {
      return Files.readString(proc("status"));
    } catch (IOException ended) {
      return "";
    }
  }

  private Path proc(String file) throws IOException {
    Process running = process;
    if (running == null || !running.isAlive()) {
      throw new IOException(name() + " is not running");
    }
    return Path.of("/proc", Long.toString(running.pid()), file);
  }

  private static long field(String status, String name) {
    Matcher field = Pattern.compile("(?m)^" + name + ":\\s+(\\d+)").matcher(status);
    return field.find() ? Long.parseLong(field.group(1)) : 0;
  }
}
