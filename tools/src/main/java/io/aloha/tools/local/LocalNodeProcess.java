package io.aloha.tools.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.EventLog;
import io.aloha.server.thread.DaemonThreads;
import io.aloha.tools.client.FailureMessages;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One node's process, started again whenever it dies. Its standard input is a pipe from this
 * process, so it ends with this one however that ends.
 */
final class LocalNodeProcess {
  private static final long FIRST_DELAY_MILLIS = 250;
  private static final long LONGEST_DELAY_MILLIS = 8_000;

  /** A node that lived this long was not failing, and its back-off starts anew. */
  private static final long STABLE_RUN_MILLIS = 10_000;

  private static final long STOP_GRACE_SECONDS = 10;
  private static final int SIGNAL_BASE = 128;

  private final DataFolder folder;
  private final EventLog events;
  private final NodeOutput output;
  private NodeLaunch launch;
  private @Nullable Run run;
  private long delayMillis;
  private long nextStartMillis = now();

  /** One run of the process. {@code drained} completes when all its output has been read. */
  private record Run(Process process, long startMillis, CompletableFuture<Void> drained) {}

  LocalNodeProcess(NodeLaunch launch, DataFolder folder, EventLog events) {
    this.launch = launch;
    this.folder = folder;
    this.events = events;
    output = new NodeOutput(folder.logs().resolve(launch.name() + ".log"), events);
  }

  void use(NodeLaunch next) {
    launch = next;
  }

  /** Starts the process when that is due. Returns true once for each death. */
  boolean supervise() {
    if (run == null) {
      if (now() >= nextStartMillis) {
        start();
      }
      return false;
    }
    if (run.process().isAlive() || !run.drained().isDone()) {
      return false;
    }
    int code = run.process().exitValue();
    boolean sound = now() - run.startMillis() >= STABLE_RUN_MILLIS;
    run = null;
    removePid();
    String exitMessage = output.takeLastLine();
    backOff(
        sound,
        code > SIGNAL_BASE
            ? "was killed by signal " + (code - SIGNAL_BASE)
            : "exited with status " + code,
        code > SIGNAL_BASE ? "" : exitMessage);
    return true;
  }

  /** Ends the processes together, so that none takes the others' going for a failure. */
  static void stop(Collection<LocalNodeProcess> nodes) {
    List<Run> runs = new ArrayList<>();
    for (LocalNodeProcess node : nodes) {
      node.output.mute();
      if (node.run != null) {
        runs.add(node.run);
        closeInput(node.run.process());
      }
    }
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(STOP_GRACE_SECONDS);
    for (Run ending : runs) {
      Process process = ending.process();
      process
          .onExit()
          .completeOnTimeout(process, deadline - System.nanoTime(), TimeUnit.NANOSECONDS)
          .join();
      process.toHandle().destroyForcibly();
      process.onExit().join();
      ending.drained().join();
    }
    for (LocalNodeProcess node : nodes) {
      node.removePid();
    }
  }

  /** Unlike a signal, this tells the node to end without handing over. */
  private static void closeInput(Process process) {
    try {
      process.getOutputStream().close();
    } catch (IOException gone) {
      process.toHandle().destroy();
    }
  }

  private void start() {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:ErrorFile=" + folder.logs().resolve(launch.name() + "-crash.log"));
    command.addAll(launch.jvmOptions());
    command.addAll(List.of("-jar", jar().toString(), "node", "--exit-with-stdin"));
    command.addAll(launch.options().arguments());
    try {
      Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
      run =
          new Run(
              process,
              now(),
              CompletableFuture.runAsync(
                  () -> drain(process), DaemonThreads.perTask(launch.name() + "-output")));
      folder.writePid(launch.name(), process.pid());
    } catch (IOException e) {
      backOff(false, "could not be started", String.valueOf(e.getMessage()));
    } catch (HaltException noPidFile) {
      events.warn(String.valueOf(noPidFile.getMessage()));
    }
  }

  private void removePid() {
    try {
      folder.deletePid(launch.name());
    } catch (HaltException e) {
      events.warn(String.valueOf(e.getMessage()));
    }
  }

  private void backOff(boolean afresh, String whatHappened, String exitMessage) {
    delayMillis =
        afresh
            ? FIRST_DELAY_MILLIS
            : Math.min(Math.max(delayMillis * 2, FIRST_DELAY_MILLIS), LONGEST_DELAY_MILLIS);
    nextStartMillis = now() + delayMillis;
    events.warn(
        "%s %s, and starts again in %d ms%s"
            .formatted(
                launch.name(),
                whatHappened,
                delayMillis,
                exitMessage.isEmpty() ? "" : ": " + exitMessage));
  }

  private void drain(Process process) {
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        output.accept(line);
      }
    } catch (IOException e) {
      output.accept("the node's output broke off: " + FailureMessages.oneLine(e.toString()));
    }
  }

  private static Path jar() {
    try {
      return Path.of(
          LocalNodeProcess.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalStateException(e);
    }
  }

  private static long now() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }
}
