package io.aloha.bench.experiment;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The servers that have been started. All but one are paused, so that it has the machine. */
final class ServerPool implements AutoCloseable {
  private final BenchSettings settings;
  private final Consumer<String> progress;
  private final Map<ServerSetup, ServerUnderTest> started = new LinkedHashMap<>();

  ServerPool(BenchSettings settings, Consumer<String> progress) {
    this.settings = settings;
    this.progress = progress;
  }

  /** Pauses the others, and starts or resumes this one. */
  ServerUnderTest turnTo(ServerSetup setup) {
    started.forEach(
        (other, subject) -> {
          if (!other.equals(setup)) {
            subject.server().workspace().pause();
          }
        });
    ServerUnderTest subject =
        started.computeIfAbsent(setup, first -> new ServerUnderTest(setup, settings, progress));
    subject.server().workspace().resume();
    return subject;
  }

  /** In the order of their starts. */
  List<ServerSetup> setups() {
    return new ArrayList<>(started.keySet());
  }

  void end(Predicate<ServerSetup> done) {
    for (ServerSetup setup : setups()) {
      if (done.test(setup)) {
        requireNonNull(started.remove(setup)).close();
      }
    }
  }

  @Override
  public void close() {
    end(setup -> true);
  }
}
