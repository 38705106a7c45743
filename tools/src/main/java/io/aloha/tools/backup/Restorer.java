package io.aloha.tools.backup;

import io.aloha.tools.backup.stored.BackupException;
import io.aloha.tools.client.FrontEndEndpoint;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Loads a new cluster that awaits a restore, and opens it. The cluster serves nothing until then,
 * and shuts out any earlier restorer, so after trouble this simply starts over.
 */
public final class Restorer {
  private static final String OPEN = "NOTRESTORING";
  private static final int MOST_LOADS = 10;

  private final BackupConnection connection;
  private final RestoreSource source;
  private final RetryPolicy retries;

  /** Set while the command that opens the cluster may have run without its answer arriving. */
  private @Nullable RestoredState loaded;

  private Restorer(BackupConnection connection, RestoreSource source, RetryPolicy retries) {
    this.connection = connection;
    this.retries = retries;
    this.source =
        new RestoreSource(
            new RetryingLocation(source.location(), retries), source.backup(), source.time());
  }

  /** Gives the state that was loaded, or nothing if the cluster was open already. */
  public static Optional<RestoredState> into(
      FrontEndEndpoint frontEnd, RestoreSource source, RetryPolicy retries) {
    try (BackupConnection connection = new BackupConnection(frontEnd)) {
      return new Restorer(connection, source, retries).run();
    }
  }

  private Optional<RestoredState> run() {
    // A new cluster takes a moment to start, which is no news.
    if (!new RetryPolicy(retries.limit(), ProgressListener.ofNotes(note -> {}))
        .retry(connection::status)
        .restoring()) {
      return Optional.empty();
    }
    RestorePlan plan = RestorePlan.of(source, retries.progress());
    // Before the first command that changes anything. The level can only rise from here.
    plan.requireFitsLevel(retries.retry(connection::status).level());
    for (int loads = 1; retries.retry(() -> begin(plan)); loads++) {
      try {
        load(plan);
        break;
      } catch (BackupException trouble) {
        // With the connection intact, the trouble is the location's, which has had its retries.
        if (trouble.reason().isFinal() || connection.isConnected() || loads == MOST_LOADS) {
          throw trouble;
        }
        retries.progress().note("Starting over: " + trouble.getMessage());
      }
    }
    if (loaded != null) {
      retries.progress().advance(1, plan.backup().keys(), loaded.bytes());
    }
    return Optional.ofNullable(loaded);
  }

  /** False if the cluster is open. */
  private boolean begin(RestorePlan plan) {
    if (connection.callUnless(OPEN, "ALOHA.RESTORE", "BEGIN", plan.highestVersion()).isEmpty()) {
      return false;
    }
    loaded = null;
    connection.call("FLUSHALL");
    return true;
  }

  private void load(RestorePlan plan) {
    KeyLoader loader = new KeyLoader(connection);
    RestoredState state = new PlanReplay(plan, loader, retries.progress()).run();
    loader.finish();
    loaded = state;
    connection.call("ALOHA.RESTORE", "END");
  }
}
