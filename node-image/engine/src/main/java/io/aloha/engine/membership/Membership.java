package io.aloha.engine.membership;

import java.util.List;
import java.util.Optional;

/**
 * The cluster as it is. Only an epoch manager makes a new version, by compare-and-swap.
 *
 * @param clusterId random, chosen with version 1; never 0
 * @param lineage the version of the last forced recovery, or 1. A volume of an older lineage may
 *     hold epochs that the cluster has since given up.
 * @param cause why this version was made, as one line for people
 */
public record Membership(
    long version,
    long clusterId,
    long lineage,
    String cause,
    Settings settings,
    Layout layout,
    Agenda agenda,
    List<Member> members) {
  public Membership {
    members = List.copyOf(members);
  }

  /** A cluster whose slots have never moved. */
  public Membership(
      long version,
      long clusterId,
      long lineage,
      String cause,
      Settings settings,
      SlotMap slots,
      List<Member> members) {
    this(version, clusterId, lineage, cause, settings, Layout.of(slots), Agenda.NONE, members);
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
    return members.stream().filter(member -> member.name().equals(name)).findFirst();
  }

  public List<Member> all(Component component) {
    return members.stream().filter(member -> member.component() == component).toList();
  }

  /** The primary epoch manager. */
  public Member manager() {
    return primaryOf(all(Component.EPOCH_MANAGER));
  }

  public Member primary(int partition) {
    return primaryOf(inSync(partition));
  }

  public List<Member> inSync(int partition) {
    return written(partition).stream().filter(member -> member.role().inSync()).toList();
  }

  /** The in-sync replicas of every partition. */
  public List<Member> inSync() {
    return written().stream().filter(member -> member.role().inSync()).toList();
  }

  /** The replicas that get a partition's batches and caps: those in sync and those joining. */
  public List<Member> written(int partition) {
    return written().stream().filter(member -> member.partition() == partition).toList();
  }

  public List<Member> written() {
    return all(Component.BACKEND).stream().filter(member -> member.role() != Role.LEARNER).toList();
  }

  /** The front end that settles this one's batches if it fails: the next in the ring. */
  public Optional<Member> backupOf(Member frontEnd) {
    List<Member> ring = all(Component.FRONTEND);
    return ring.size() < 2
        ? Optional.empty()
        : Optional.of(ring.get((ring.indexOf(frontEnd) + 1) % ring.size()));
  }

  /** Whether exactly the wanted nodes are members, all in sync, with nothing left to do. */
  public boolean matches(Topology topology) {
    return partitions() == topology.partitions()
        && layout.isBalancedOver(topology.partitions())
        && settings.equals(topology.settings())
        && !agenda.isRestoring()
        && agenda.refusal().isEmpty()
        && checkpointDue(topology) == 0
        && members.size() == topology.lasting().size()
        && members.stream()
            .allMatch(member -> member.role().inSync() && topology.wants(member.name()));
  }

  private Member primaryOf(List<Member> group) {
    return group.stream()
        .filter(member -> member.role() == Role.PRIMARY)
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalStateException(
                    "membership " + version + " has a group without a primary"));
  }
}
