package io.aloha.engine.manager;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import io.aloha.engine.host.MembershipStore;
import io.aloha.engine.link.SilenceClock;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** This epoch manager's dealings with the membership store, one call at a time. */
final class MembershipStoreClient {
  private static final long POLL_MILLIS = 1_000;

  private final MembershipStore store;
  private final SilenceClock clock;
  private final LongSupplier knownVersion;
  private final Consumer<MembershipStore.Documents> listener;
  private MembershipStore.@Nullable Documents documents;
  private long knownBeforeRead;
  private long calledAt;
  private boolean busy;
  private boolean failed;

  /**
   * Makes a client that has read nothing yet.
   *
   * @param knownVersion the newest version that this node has heard of from anyone
   * @param listener hears every state of the documents
   */
  MembershipStoreClient(
      MembershipStore store,
      SilenceClock clock,
      LongSupplier knownVersion,
      Consumer<MembershipStore.Documents> listener) {
    this.store = store;
    this.clock = clock;
    this.knownVersion = knownVersion;
    this.listener = listener;
  }

  /** Reads when it is time, and sooner when what it has is out of date. */
  void poll() {
    long pause =
        failed
            ? clock.settings().heartbeatMillis()
            : isCurrent() ? Math.min(POLL_MILLIS, clock.timeout()) : 0;
    if (busy || clock.now() - calledAt < pause) {
      return;
    }
    long known = knownVersion.getAsLong();
    begin();
    store.read(
        read -> {
          end(read);
          if (read.isPresent()) {
            knownBeforeRead = known;
          }
        });
  }

  /** Swaps in a version, and says whether that is known to have worked. */
  void swap(Membership next, Consumer<Boolean> done) {
    MembershipStore.Documents before = requireNonNull(documents);
    begin();
    store.swap(
        before.revision(),
        next,
        revision -> {
          end(
              revision.map(
                  written -> new MembershipStore.Documents(before.topology(), next, written)));
          done.accept(revision.isPresent());
        });
  }

  private void begin() {
    busy = true;
    calledAt = clock.now();
  }

  private void end(Optional<MembershipStore.Documents> outcome) {
    busy = false;
    failed = outcome.isEmpty();
    if (outcome.isPresent()) {
      documents = outcome.get();
      listener.accept(outcome.get());
    }
  }

  /**
   * Whether the document either has the newest version, or was read after that was known and so is
   * truly behind.
   */
  boolean isCurrent() {
    return documents != null
        && Math.max(storedVersion(), knownBeforeRead) >= knownVersion.getAsLong();
  }

  boolean canSwap() {
    return !busy && !failed && isCurrent();
  }

  boolean hasFailed() {
    return failed;
  }

  long storedVersion() {
    return documents == null || documents.membership() == null
        ? 0
        : documents.membership().version();
  }

  @Nullable Topology topology() {
    return documents == null ? null : documents.topology();
  }
}
