package io.aloha.cluster.membership;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The cluster as it is. Only an epoch manager makes a new version, by compare-and-swap.
 *
 * @param clusterId random, chosen with version 1; never 0
 * @param lineage the version of the last forced recovery, or 1. A volume of an older lineage may
 *     hold epochs that the cluster has since given up.
 * @param cause why this version was made, as one line for people
 * @param level the one in force; see {@link Levels}
 * @param divergences those that are not yet repaired, and each back end's latest that is
 */
public record Membership(
    long version,
    long clusterId,
    long lineage,
    String cause,
    ClusterSettings settings,
    SlotLayout layout,
    RequestProgress agenda,
    List<Member> members,
    int level,
    List<Divergence> divergences) {
  public Membership {
    members = List.copyOf(members);
    divergences = List.copyOf(divergences);
  }

  /** A cluster at the first level. */
  public Membership(
      long version,
      long clusterId,
      long lineage,
      String cause,
      ClusterSettings settings,
      SlotLayout layout,
      RequestProgress agenda,
      List<Member> members) {
    this(
        version,
        clusterId,
        lineage,
        cause,
        settings,
        layout,
        agenda,
        members,
        Levels.FIRST,
        List.of());
  }

  /** A cluster whose slots have never moved. */
  public Membership(
      long version,
      long clusterId,
      long lineage,
      String cause,
      ClusterSettings settings,
      SlotMap slots,
      List<Member> members) {
    this(
        version,
        clusterId,
        lineage,
        cause,
        settings,
        SlotLayout.of(slots),
        RequestProgress.NONE,
        members);
  }

  public SlotMap slots() {
    return layout.slots();
  }

  /** How many partitions have members, those that own no slot included. */
  public int partitions() {
    return Math.max(
        layout.needed(), members.stream().mapToInt(Member::partition).max().orElse(0) + 1);
  }

  /** How long past versions stay readable. The half-loaded states of a restore never are. */
  public long historyMillis() {
    return agenda.isRestoring() ? 0 : settings.historyMillis();
  }

  /** The checkpoint that the topology asks for and that is not yet written, or 0. */
  public long checkpointDue(Topology topology) {
    return topology.checkpoint() == agenda.checkpoint() ? 0 : topology.checkpoint();
  }

  public Optional<Member> member(String name) {
    for (Member member : members) {
      if (member.name().equals(name)) {
        return Optional.of(member);
      }
    }
    return Optional.empty();
  }

  public List<Member> all(Component component) {
    return matching(member -> member.component() == component);
  }

  /** The primary epoch manager. */
  public Member manager() {
    return primaryOf(Component.EPOCH_MANAGER, Member.NO_PARTITION);
  }

  public Member primary(int partition) {
    return primaryOf(Component.BACKEND, partition);
  }

  public List<Member> inSync(int partition) {
    return matching(member -> member.partition() == partition && member.role().inSync());
  }

  /** The in-sync replicas of every partition. */
  public List<Member> inSync() {
    return matching(member -> member.component() == Component.BACKEND && member.role().inSync());
  }

  /** The replicas that get a partition's batches and caps: those in sync and those joining. */
  public List<Member> written(int partition) {
    return matching(member -> member.partition() == partition && member.role() != Role.LEARNER);
  }

  public List<Member> written() {
    return matching(
        member -> member.component() == Component.BACKEND && member.role() != Role.LEARNER);
  }

  /** The front end that settles this one's batches if it fails: the next in the ring. */
  public Optional<Member> backupOf(Member frontEnd) {
    List<Member> ring = all(Component.FRONTEND);
    return ring.size() < 2
        ? Optional.empty()
        : Optional.of(ring.get((ring.indexOf(frontEnd) + 1) % ring.size()));
  }

  /** Whether that member's volume holds data that waits for a person's choice. */
  public boolean isDisputed(Member member) {
    return divergences.stream()
        .anyMatch(found -> found.isDisputed() && found.volumeId() == member.identity());
  }

  /**
   * Whether exactly the wanted nodes are members, all in sync, with nothing left to do. The level
   * does not count, since it can rise only after a rollout, and a rollout waits for this.
   */
  public boolean matches(Topology topology) {
    return partitions() == topology.partitions()
        && layout.isBalancedOver(topology.partitions())
        && settings.equals(topology.settings())
        && !agenda.isRestoring()
        && agenda.refusal().isEmpty()
        && checkpointDue(topology) == 0
        && divergences.stream().noneMatch(Divergence::isDisputed)
        && members.size() == topology.lasting().size()
        && members.stream()
            .allMatch(member -> member.role().inSync() && topology.wants(member.name()));
  }

  private List<Member> matching(Predicate<Member> wanted) {
    List<Member> found = new ArrayList<>(members);
    found.removeIf(wanted.negate());
    return found;
  }

  private Member primaryOf(Component component, int partition) {
    for (Member member : members) {
      if (member.role() == Role.PRIMARY
          && member.component() == component
          && member.partition() == partition) {
        return member;
      }
    }
    throw new IllegalStateException("membership " + version + " has a group without a primary");
  }
}
