package io.aloha.engine.frontend;

import static java.util.Objects.requireNonNull;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.SlotMove;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.commands.transaction.ResultList;
import io.aloha.commands.transaction.TransactionEffect;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.EpochMessage;
import io.aloha.engine.message.Part;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Stamps requests under one membership version, sends their batches, and knows when a revoked epoch
 * has drained.
 */
final class VersionStamper {
  /** A revoked epoch, and the last batch sent in or before it. */
  record Revoked(long epoch, long lastBatch) {}

  private record EarlyAck(long batch, PendingRequest request) {}

  private final MemberLinks links;
  private final BarrierParent parent;
  private final SentBatches batches;
  private final PartitionSplitter splitter;
  private final List<List<Member>> replicas;
  private final Map<String, ArrayDeque<Long>> unacknowledged = new HashMap<>();
  private final ArrayDeque<Revoked> revoked = new ArrayDeque<>();
  private final ArrayDeque<EarlyAck> earlyAcks = new ArrayDeque<>();
  private final Set<Member> fullReplicas = new HashSet<>();
  private final BitSet full = new BitSet();
  private final BitSet thin = new BitSet();
  private long epoch;

  private long batchVersion;
  private long nextVersion;
  private long endVersion;

  VersionStamper(MemberLinks links, SentBatches batches, BarrierParent parent) {
    Membership membership = links.membership();
    this.links = links;
    this.batches = batches;
    this.parent = parent;
    splitter = new PartitionSplitter(membership.slots(), true);
    replicas =
        IntStream.range(0, membership.slots().partitions()).mapToObj(membership::written).toList();
    for (int partition = 0; partition < replicas.size(); partition++) {
      thin.set(partition, membership.inSync(partition).size() < membership.settings().minInSync());
    }
  }

  /** Starts on the new epoch at once, whatever stragglers the old one has. */
  void granted(EpochMessage.Grant grant) {
    send();
    revoked.add(new Revoked(grant.epoch() - 1, batches.lastNumber()));
    epoch = grant.epoch();
    batchVersion = grant.firstVersion();
    nextVersion = batchVersion;
    endVersion = batchVersion + grant.versions();
  }

  boolean hasVersions() {
    return nextVersion < endVersion;
  }

  /**
   * Stamps the request, or refuses it before anything is installed. One that was answered early and
   * then cut must run.
   */
  void start(PendingRequest request) {
    EncodedTransaction transaction = request.transaction;
    boolean refusable = !request.isTold();
    if (refusable && transaction.effect().writes() && splitter.touches(transaction, thin)) {
      request.connection.fail(request, TransactionFailure.TOO_FEW_REPLICAS);
    } else if (refusable
        && transaction.effect() == TransactionEffect.GROW
        && splitter.touches(transaction, full)) {
      request.connection.fail(request, TransactionFailure.FULL);
    } else {
      if (splitter.add(request) && request.acksEarly) {
        earlyAcks.add(new EarlyAck(batches.lastNumber() + 1, request));
      }
      nextVersion++;
      if (splitter.isFull()) {
        send();
      }
    }
  }

  /** Sends what has been stamped as one batch. */
  void send() {
    if (splitter.isEmpty()) {
      return;
    }
    // Versions are unique because each front end stays within its own share of the epoch.
    if (nextVersion > endVersion) {
      throw new IllegalStateException("version " + nextVersion + " is outside the grant");
    }
    long number = batches.lastNumber() + 1;
    List<Integer> partitions = splitter.partitions();
    for (int partition : partitions) {
      links.send(
          replicas.get(partition),
          new Part(
              links.self().identity(),
              number,
              epoch,
              batchVersion,
              partitions,
              splitter.operations(partition)));
      for (Member replica : replicas.get(partition)) {
        unacknowledged.computeIfAbsent(replica.name(), name -> new ArrayDeque<>()).add(number);
      }
    }
    batches.add(epoch, splitter.take());
    batchVersion = nextVersion;
    demand();
  }

  /** Asks for this epoch to end. */
  void demand() {
    parent.demand(epoch);
  }

  void installed(Member replica, long batch) {
    ArrayDeque<Long> numbers = requireNonNull(unacknowledged.get(replica.name()));
    while (!numbers.isEmpty() && numbers.element() <= batch) {
      numbers.remove();
    }
    // Earlier batches count too, since a settlement keeps only a prefix.
    while (!earlyAcks.isEmpty() && isInstalledThrough(earlyAcks.element().batch())) {
      earlyAcks.remove().request().answer(new ResultList(List.of(), replicas.size()));
    }
  }

  private boolean isInstalledThrough(long batch) {
    for (ArrayDeque<Long> numbers : unacknowledged.values()) {
      if (!numbers.isEmpty() && numbers.element() <= batch) {
        return false;
      }
    }
    return true;
  }

  void pressure(Member replica, boolean isFull) {
    if (isFull && replica.partition() < replicas.size()) {
      fullReplicas.add(replica);
    } else {
      fullReplicas.remove(replica);
    }
    full.clear();
    fullReplicas.forEach(member -> full.set(member.partition()));
    SlotMove move = links.membership().layout().move();
    if (move != null && full.get(move.target())) {
      full.set(move.source());
    }
  }

  /** The next revoked epoch, once every replica has acknowledged all its batches. */
  @Nullable Revoked nextDrained() {
    Revoked oldest = revoked.peek();
    return oldest != null && isInstalledThrough(oldest.lastBatch()) ? revoked.remove() : null;
  }
}
