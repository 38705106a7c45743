package io.aloha.bench.process;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A temporary folder and the programs that run in it. Closing it, or Ctrl-C, ends them all. */
public final class BenchWorkspace implements AutoCloseable {
  private static final long GRACE_SECONDS = 30;

  private final Thread hook = new Thread(this::clear, "clean-up");
  private final List<ChildProgram> children = new ArrayList<>();
  private Runnable shutdown = () -> {};
  private @Nullable Path folder;

  /** Kept, since those whose parent dies meanwhile could not be found again. */
  private List<ProcessHandle> paused = List.of();

  private BenchWorkspace() {}

  public static BenchWorkspace in(Path parent) {
    BenchWorkspace workspace = new BenchWorkspace();
    workspace.open(parent);
    return workspace;
  }

  private synchronized void open(Path parent) {
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      folder = Files.createTempDirectory(parent.toAbsolutePath(), "aloha-bench-");
    } catch (IOException e) {
      close();
      throw new BenchException("cannot make a folder in " + parent, e);
    }
  }

  /** Whether this process has been told to end, so that failures are only a result of that. */
  public static boolean isEnding() {
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
      return false;
    } catch (IllegalStateException ending) {
      return true;
    }
  }

  public synchronized Path folder() {
    if (folder == null) {
      throw new BenchException("the benchmark is ending");
    }
    return folder;
  }

  /** Writes a file so that a reader sees all of it or none. */
  public synchronized Path write(String name, byte[] content) {
    try {
      Path draft = Files.write(folder().resolve(name + ".new"), content);
      return Files.move(draft, folder().resolve(name), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new BenchException("cannot write " + name, e);
    }
  }

  public synchronized ChildProgram start(String name, List<String> command) {
    children.removeIf(child -> !child.process().isAlive());
    Path log = folder().resolve(name + ".log");
    try {
      Process process =
          new ProcessBuilder(command)
              .directory(folder().toFile())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      ChildProgram child = new ChildProgram(name, process, log);
      children.add(child);
      return child;
    } catch (IOException e) {
      throw new BenchException(
          "cannot run %s; install it, or leave out what needs it".formatted(command.get(0)));
    }
  }

  /** Stops the programs and all that they have started, until {@link #resume}. */
  public synchronized void pause() {
    if (paused.isEmpty()) {
      paused =
          children.stream()
              .map(ChildProgram::process)
              .filter(Process::isAlive)
              .flatMap(child -> Stream.concat(Stream.of(child.toHandle()), child.descendants()))
              .toList();
      signalPaused("STOP");
    }
  }

  public synchronized void resume() {
    if (!paused.isEmpty()) {
      signalPaused("CONT");
      paused = List.of();
    }
  }

  /** The status is not looked at, since it only says that some process had just ended. */
  private void signalPaused(String signal) {
    List<String> command = new ArrayList<>(List.of("sh", "-c", "kill -s \"$@\"", "sh", signal));
    paused.stream()
        .filter(ProcessHandle::isAlive)
        .forEach(process -> command.add(Long.toString(process.pid())));
    awaitEnd(start("kill", command));
  }

  /** Gives the programs a chance to end in good order, before what is left of them is killed. */
  public synchronized void beforeKilling(Runnable action) {
    shutdown = action;
  }

  /** Waits a while for a program that has been asked to end. */
  public static void awaitEnd(ChildProgram child) {
    try {
      child.process().waitFor(GRACE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    clear();
    if (!isEnding()) {
      Runtime.getRuntime().removeShutdownHook(hook);
    }
  }

  private synchronized void clear() {
    Path toDelete = folder;
    if (toDelete == null) {
      return;
    }
    try {
      resume();
      shutdown.run();
    } finally {
      folder = null;
      children.forEach(BenchWorkspace::kill);
      delete(toDelete);
    }
  }

  private static void kill(ChildProgram child) {
    List<ProcessHandle> descendants = child.process().descendants().toList();
    child.process().destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
    BenchWaits.await(
        "the end of " + child.name(),
        () -> descendants.stream().noneMatch(process -> ProcessUsage.isRunning(process.pid())));
  }

  private static void delete(Path toDelete) {
    try (Stream<Path> paths = Files.walk(toDelete)) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
        Files.deleteIfExists(path);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BenchException("cannot delete " + toDelete, e);
    }
  }
}
