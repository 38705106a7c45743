package io.aloha.engine.epoch;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.link.MemberLinks;
import io.aloha.engine.link.SilenceClock;
import io.aloha.engine.message.EpochMessage;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.LongSupplier;

/**
 * Compares the digests of each partition's replicas under one membership version. It asks at the
 * version's first commit and then once a heartbeat while epochs commit, so an idle cluster is
 * quiet.
 */
public final class ReplicaComparison {
  /** A replica that is so many rounds behind is compared in a later one. */
  private static final int MAX_ROUNDS = 64;

  /**
   * A round in which some replicas of a partition disagreed.
   *
   * @param digests those of all its in-sync replicas, and of the joining ones that had answered
   */
  public record Difference(int partition, long epoch, long timeMillis, Map<Member, Long> digests) {}

  /**
   * What the rounds have shown so far.
   *
   * @param agreeing the replicas that had the same digest as all in-sync ones in some round
   */
  public record Findings(List<Difference> differences, Set<Member> agreeing) {
    public static final Findings NONE = new Findings(List.of(), Set.of());
  }

  private final MemberLinks links;
  private final SilenceClock clock;
  private final LongSupplier timeMillis;
  private final List<Member> compared;
  private final TreeMap<Long, Map<Member, Long>> rounds = new TreeMap<>();
  private final Map<Integer, Difference> differences = new TreeMap<>();
  private final Set<Member> agreeing = new HashSet<>();
  private long askedAt;
  private boolean news;

  ReplicaComparison(MemberLinks links, SilenceClock clock, LongSupplier timeMillis) {
    this.links = links;
    this.clock = clock;
    this.timeMillis = timeMillis;
    Membership membership = links.membership();
    compared =
        membership.level() < Levels.DIGESTS
            ? List.of()
            : membership.written().stream()
                .filter(
                    replica ->
                        !membership.isDisputed(replica)
                            && membership.written(replica.partition()).size() > 1)
                .toList();
  }

  /** Starts a round at that committed epoch, if one is due. */
  void ask(long epoch) {
    if (compared.isEmpty()
        || (!rounds.isEmpty()
            && (epoch == rounds.lastKey()
                || clock.now() - askedAt < clock.settings().heartbeatMillis()))) {
      return;
    }
    askedAt = clock.now();
    rounds.put(epoch, new LinkedHashMap<>());
    if (rounds.size() > MAX_ROUNDS) {
      rounds.pollFirstEntry();
    }
    links.send(compared, new EpochMessage.Compare(epoch));
  }

  void answered(Member replica, EpochMessage.Digest answer) {
    Map<Member, Long> round = rounds.get(answer.epoch());
    if (round == null) {
      return;
    }
    int partition = replica.partition();
    round.put(replica, answer.digest());
    if (!round.keySet().containsAll(links.membership().inSync(partition))) {
      return;
    }
    Map<Member, Long> digests = new LinkedHashMap<>(round);
    digests.keySet().removeIf(member -> member.partition() != partition);
    if (digests.values().stream().distinct().count() == 1) {
      news |= agreeing.addAll(digests.keySet());
    } else if (!differences.containsKey(partition)) {
      differences.put(
          partition, new Difference(partition, answer.epoch(), timeMillis.getAsLong(), digests));
      news = true;
    }
  }

  /** Whether the findings have changed since this was last called. */
  public boolean takeNews() {
    boolean changed = news;
    news = false;
    return changed;
  }

  public Findings findings() {
    return new Findings(List.copyOf(differences.values()), Set.copyOf(agreeing));
  }
}
