package io.aloha.server.backup;

import io.aloha.server.backup.stored.BackupException;
import io.aloha.server.client.Endpoint;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Loads a new cluster that awaits a restore, and opens it. The cluster serves nothing until then,
 * and shuts out any earlier restorer, so after trouble this simply starts over.
 */
public final class Restore {
  private static final String OPEN = "NOTRESTORING";
  private static final int MOST_LOADS = 10;

  private final Link link;
  private final Source source;
  private final Patience patience;

  /** Set while the command that opens the cluster may have run without its answer arriving. */
  private @Nullable State loaded;

  private Restore(Link link, Source source, Patience patience) {
    this.link = link;
    this.patience = patience;
    this.source =
        new Source(
            new PatientLocation(source.location(), patience), source.backup(), source.time());
  }

  /** Gives the state that was loaded, or nothing if the cluster was open already. */
  public static Optional<State> into(Endpoint frontEnd, Source source, Patience patience) {
    try (Link link = new Link(frontEnd)) {
      return new Restore(link, source, patience).run();
    }
  }

  private Optional<State> run() {
    // A new cluster takes a moment to start, which is no news.
    if (!new Patience(patience.limit(), Progress.ofNotes(note -> {}))
        .retry(link::status)
        .restoring()) {
      return Optional.empty();
    }
    Plan plan = Plan.of(source, patience.progress());
    for (int loads = 1; patience.retry(() -> begin(plan)); loads++) {
      try {
        load(plan);
        break;
      } catch (BackupException trouble) {
        // With the connection intact, the trouble is the location's, which has had its retries.
        if (trouble.reason().isFinal() || link.isConnected() || loads == MOST_LOADS) {
          throw trouble;
        }
        patience.progress().note("Starting over: " + trouble.getMessage());
      }
    }
    if (loaded != null) {
      patience.progress().advance(1, plan.backup().keys(), loaded.bytes());
    }
    return Optional.ofNullable(loaded);
  }

  /** False if the cluster is open. */
  private boolean begin(Plan plan) {
    if (link.callUnless(OPEN, "ALOHA.RESTORE", "BEGIN", plan.highestVersion()).isEmpty()) {
      return false;
    }
    loaded = null;
    link.call("FLUSHALL");
    return true;
  }

  private void load(Plan plan) {
    Loader loader = new Loader(link);
    State state = new Replay(plan, loader, patience.progress()).run();
    loader.finish();
    loaded = state;
    link.call("ALOHA.RESTORE", "END");
  }
}
