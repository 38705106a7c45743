package io.aloha.engine.frontend;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.wire.Slice;
import io.aloha.engine.host.NodeClock;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.message.DataMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/**
 * Serves read-only transactions under one membership version, at the front end's last drained
 * epoch: nothing later can have been acknowledged to anyone, unless this front end has been
 * expelled. Every written replica of one partition rules that out, by answering under the same
 * version.
 */
final class SnapshotReader {
  private static final class Round {
    final long epoch;
    final BatchResults answers;
    int awaited;
    boolean incomplete;

    Round(long epoch, BatchResults answers, int awaited) {
      this.epoch = epoch;
      this.answers = answers;
      this.awaited = awaited;
    }
  }

  /** The replica that serves a partition's reads, and those that only confirm the version. */
  private record Source(Member replica, List<Member> witnesses) {
    static Source of(Membership membership, List<Member> choices, int rank) {
      Member replica = choices.get(rank % choices.size());
      return new Source(
          replica,
          membership.written(replica.partition()).stream()
              .filter(other -> !other.equals(replica))
              .toList());
    }
  }

  private final MemberLinks links;
  private final NodeClock clock;
  private final PartitionSplitter splitter;
  private final List<Source> anyReplicas = new ArrayList<>();
  private final List<Source> backups = new ArrayList<>();
  private final TreeMap<Long, Round> rounds = new TreeMap<>();
  private boolean fromBackups;
  private long lastId;

  SnapshotReader(MemberLinks links, NodeClock clock) {
    Membership membership = links.membership();
    this.links = links;
    this.clock = clock;
    splitter = new PartitionSplitter(membership.slots(), false);
    int rank = membership.all(Component.FRONTEND).indexOf(links.self());
    for (int partition = 0; partition < membership.slots().partitions(); partition++) {
      List<Member> inSync = membership.inSync(partition);
      List<Member> spare = inSync.stream().filter(member -> member.role() == Role.BACKUP).toList();
      anyReplicas.add(Source.of(membership, inSync, rank));
      backups.add(Source.of(membership, spare.isEmpty() ? inSync : spare, rank));
    }
  }

  void start(PendingRequest request, long drainedEpoch) {
    if (request.connection.prefersBackups != fromBackups) {
      send(drainedEpoch);
      fromBackups = !fromBackups;
    }
    splitter.add(request);
    if (splitter.isFull()) {
      send(drainedEpoch);
    }
  }

  void send(long drainedEpoch) {
    if (splitter.isEmpty()) {
      return;
    }
    long id = ++lastId;
    long now = clock.wallMillis();
    List<Integer> partitions = splitter.partitions();
    for (int partition : partitions) {
      links.send(
          sourceOf(partition).replica(),
          new DataMessage.Read(id, drainedEpoch, now, splitter.operations(partition)));
    }
    // A newer version cannot commit without one of these, so their answers prove that none has.
    List<Member> confirming = confirming(partitions.get(0));
    links.send(confirming, new DataMessage.Read(id, drainedEpoch, now, Slice.EMPTY));
    rounds.put(id, new Round(drainedEpoch, splitter.take(), partitions.size() + confirming.size()));
  }

  private List<Member> confirming(int partition) {
    return sourceOf(partition).witnesses();
  }

  private Source sourceOf(int partition) {
    return (fromBackups ? backups : anyReplicas).get(partition);
  }

  void done(Member replica, DataMessage.ReadDone done) {
    Round round = rounds.get(done.id());
    if (round == null) {
      return;
    }
    if (done.results().length() > 0) {
      round.answers.put(replica.partition(), done.results());
    }
    round.incomplete |= done.incomplete();
    round.awaited--;
    // In order, so that no read is answered ahead of an earlier one that must be stamped after all.
    while (!rounds.isEmpty() && rounds.firstEntry().getValue().awaited == 0) {
      finish(rounds.pollFirstEntry().getValue());
    }
  }

  private static void finish(Round round) {
    BatchResults lookahead = round.incomplete ? round.answers.copy() : null;
    for (PendingRequest request : round.answers.takeRequests()) {
      boolean incomplete = lookahead != null && lookahead.skip(request);
      if (incomplete || request.connection.isReturningReads()) {
        round.answers.skip(request);
        request.connection.returnRead(request, incomplete);
      } else {
        round.answers.answer(request);
      }
    }
  }

  /** Gives every unfinished read back to its connection. */
  void returnAll() {
    for (Round round : rounds.values()) {
      round
          .answers
          .takeRequests()
          .forEach(request -> request.connection.returnRead(request, false));
    }
    rounds.clear();
  }

  long oldestEpoch() {
    return rounds.isEmpty() ? Long.MAX_VALUE : rounds.firstEntry().getValue().epoch;
  }
}
