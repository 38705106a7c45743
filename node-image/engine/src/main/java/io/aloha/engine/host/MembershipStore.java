package io.aloha.engine.host;

import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Topology;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Where the two documents live. Every call ends in exactly one callback, within a few seconds even
 * if the store is unreachable.
 */
public interface MembershipStore {
  /**
   * The documents at one moment.
   *
   * @param membership null if the document is empty, missing or unreadable
   * @param revision the store's own token for this state of the membership document
   */
  record Documents(Topology topology, @Nullable Membership membership, String revision) {}

  /**
   * Reads both documents, never from before a finished swap. Gives nothing if the store cannot be
   * reached or has no topology.
   */
  void read(Consumer<Optional<Documents>> done);

  /**
   * Durably replaces the membership if it is still at {@code revision}, and gives the new revision.
   * Gives nothing if it was not, or if the outcome is unknown.
   */
  void swap(String revision, Membership next, Consumer<Optional<String>> done);
}
