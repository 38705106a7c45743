package io.aloha.server.security;

import io.aloha.cluster.HaltException;
import io.aloha.engine.host.EventLog;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The last good value that some files held together. It compares their bytes, since times and
 * notifications say little when Kubernetes swaps a link above them. Any thread may use it.
 */
final class ReloadingFiles<T> implements Supplier<T> {
  /** Makes the value, or throws a {@link HaltException} that quotes nothing from the files. */
  interface Parser<T> {
    T parse(List<FileSnapshot> files, @Nullable T inUse);
  }

  private final String what;
  private final List<Path> paths;
  private final Parser<T> parser;
  private final EventLog events;

  /** A pipe can be read only once. */
  private final boolean rereadable;

  private volatile T value;
  private List<FileSnapshot> taken;
  private List<FileSnapshot> refused = List.of();
  private boolean warned;

  ReloadingFiles(String what, List<Path> paths, Parser<T> parser, EventLog events) {
    this.what = what;
    this.paths = paths;
    this.parser = parser;
    this.events = events;
    rereadable = Files.isRegularFile(paths.get(0));
    List<FileSnapshot> files = read();
    taken = rereadable && !files.equals(read()) ? read() : files;
    value = parser.parse(taken, null);
  }

  @Override
  public T get() {
    return value;
  }

  /**
   * Takes up a change. Bad files get a warning when seen twice, so one caught mid-write does not.
   */
  synchronized void poll() {
    List<FileSnapshot> files = rereadable ? read() : taken;
    if (files.equals(taken)) {
      refused = List.of();
    } else if (files.equals(read())) {
      take(files);
    }
  }

  private void take(List<FileSnapshot> files) {
    try {
      value = parser.parse(files, value);
      taken = files;
      refused = List.of();
      events.info("took up the new " + what);
    } catch (HaltException e) {
      if (!files.equals(refused)) {
        refused = files;
        warned = false;
      } else if (!warned) {
        warned = true;
        events.warn("keeps the former " + what + ": " + e.getMessage());
      }
    }
  }

  private List<FileSnapshot> read() {
    return paths.stream().map(FileSnapshot::read).toList();
  }
}
