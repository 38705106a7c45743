package io.aloha.bench.experiment;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The servers that have been started. All but one are paused, so that it has the machine. */
final class Stands implements AutoCloseable {
  private final Settings settings;
  private final Consumer<String> progress;
  private final Map<Setup, Stand> started = new LinkedHashMap<>();

  Stands(Settings settings, Consumer<String> progress) {
    this.settings = settings;
    this.progress = progress;
  }

  /** Pauses the others, and starts or resumes this one. */
  Stand turnTo(Setup setup) {
    started.forEach(
        (other, stand) -> {
          if (!other.equals(setup)) {
            stand.server().workspace().pause();
          }
        });
    Stand stand = started.computeIfAbsent(setup, first -> new Stand(setup, settings, progress));
    stand.server().workspace().resume();
    return stand;
  }

  /** In the order of their starts. */
  List<Setup> setups() {
    return new ArrayList<>(started.keySet());
  }

  void end(Predicate<Setup> done) {
    for (Setup setup : setups()) {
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
