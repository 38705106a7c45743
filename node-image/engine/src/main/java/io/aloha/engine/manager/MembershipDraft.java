package io.aloha.engine.manager;

import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.RequestProgress;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.SlotMove;
import io.aloha.engine.message.Notice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The next membership while it is being planned, with the reason for each change. */
final class MembershipDraft {
  private static final int IDENTITY_BITS = 16;

  final Membership base;
  final long version;

  /** The nodes that must answer a new beacon before this is swapped in. */
  final List<ObservedNode> witnesses = new ArrayList<>();

  /** What a forced recovery gives up. */
  final List<String> losses = new ArrayList<>();

  /** The partitions that it gives a stale or empty replica. */
  final Set<Integer> forced = new HashSet<>();

  private final Map<String, Member> members = new TreeMap<>();
  private final Map<Long, Divergence> divergences = new TreeMap<>();
  private final Set<String> expelled = new HashSet<>();
  private final List<String> causes = new ArrayList<>();
  private Notice.Health obstacle = Notice.Health.COMPLETE;
  private SlotLayout layout;
  private RequestProgress agenda;
  private int level;
  private int admitted;

  MembershipDraft(Membership base, long version) {
    this.base = base;
    this.version = version;
    layout = base.layout();
    level = base.level();
    base.divergences().forEach(found -> divergences.put(found.volumeId(), found));
    agenda = base.agenda();
    base.members().forEach(member -> members.put(member.name(), member));
  }

  void put(Member member, String cause) {
    put(member);
    note(member.name() + " " + cause);
  }

  void put(Member member) {
    members.put(member.name(), member);
  }

  void remove(Member member, String cause) {
    members.remove(member.name());
    note(member.name() + " " + cause);
  }

  /** Removes a node that still answers, and keeps it out of this version. */
  void expel(Member member, String cause) {
    remove(member, cause);
    expelled.add(member.name());
  }

  void note(String cause) {
    causes.add(cause);
  }

  /** Whether a node of that name could be added. */
  boolean isVacant(String name) {
    return !members.containsKey(name) && !expelled.contains(name);
  }

  @Nullable Member member(String name) {
    return members.get(name);
  }

  List<Member> all(Component component) {
    return members.values().stream().filter(member -> member.component() == component).toList();
  }

  List<Member> inSync(int partition) {
    return members.values().stream()
        .filter(member -> member.partition() == partition && member.role().inSync())
        .toList();
  }

  /** How many partitions have members. */
  int partitions() {
    return members.values().stream().mapToInt(Member::partition).max().orElse(-1) + 1;
  }

  SlotLayout layout() {
    return layout;
  }

  void set(SlotMap slots, @Nullable SlotMove move, int needed, String cause) {
    layout = new SlotLayout(version, slots, move, needed);
    note(cause);
  }

  RequestProgress agenda() {
    return agenda;
  }

  void set(RequestProgress next, String cause) {
    agenda = next;
    note(cause);
  }

  void setLevel(int next, String cause) {
    level = next;
    note(cause);
  }

  List<Divergence> divergences() {
    return List.copyOf(divergences.values());
  }

  /** Takes the place of any earlier one of that volume, and of that node's earlier repair. */
  void put(Divergence divergence) {
    divergences
        .values()
        .removeIf(
            old ->
                old.node().equals(divergence.node()) && old.state() == Divergence.State.REPAIRED);
    divergences.put(divergence.volumeId(), divergence);
  }

  boolean isDisputed(Member member) {
    Divergence found = divergences.get(member.identity());
    return found != null && found.isDisputed();
  }

  void forget(Divergence divergence) {
    divergences.remove(divergence.volumeId());
  }

  /**
   * An id that no volume has. An in-sync back end that gets it rebases, and a learner copies a
   * snapshot.
   */
  long newVolumeId() {
    return newIdentity() << 1;
  }

  /** A number that no front end has had. */
  long newIdentity() {
    return (version << IDENTITY_BITS) + admitted++;
  }

  /** No version can be made now, since its recovery could not finish. */
  void block(boolean down, String why) {
    if (!isBlocked() || (down && !obstacle.down())) {
      obstacle = new Notice.Health(down, why);
    }
  }

  boolean isBlocked() {
    return !obstacle.detail().isEmpty();
  }

  Notice.Health obstacle() {
    return obstacle;
  }

  boolean hasChanges() {
    return !causes.isEmpty();
  }

  Membership build(ClusterSettings settings) {
    // Every rule that removes a replica keeps another. Were that ever broken, the next version
    // would
    // trust a replica that may lack acknowledged writes, so the epoch manager stops instead.
    for (int partition = 0; partition < layout.needed(); partition++) {
      if (inSync(partition).isEmpty() || inSync(partition).stream().anyMatch(this::isDisputed)) {
        throw new IllegalStateException(
            "a draft leaves partition "
                + partition
                + " with no in-sync replica, or a disputed one: "
                + causes);
      }
    }

    return new Membership(
        version,
        base.clusterId(),
        losses.isEmpty() ? base.lineage() : version,
        String.join("; ", causes),
        settings,
        layout,
        agenda,
        List.copyOf(members.values()),
        level,
        divergences());
  }
}
