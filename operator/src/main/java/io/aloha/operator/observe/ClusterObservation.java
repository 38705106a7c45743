package io.aloha.operator.observe;

import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.AlohaClusterStatus;
import io.aloha.crds.NodeSet;
import io.aloha.crds.ObjectNames;
import io.aloha.operator.desired.BackupTask;
import io.aloha.operator.desired.ListenerPort;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One cluster as it was found.
 *
 * @param objects the Kubernetes objects with the names that the cluster uses, whoever made them
 * @param hasPodMonitors false if their CRD is missing, or was not looked for
 * @param membership null while the document is empty, missing or unreadable
 * @param noMembership why it is null, for people
 * @param levels what the epoch managers say of higher levels
 * @param hosts null unless some pod has no working node
 * @param tasks the Jobs and the Deployment among the objects
 * @param backups every AlohaBackup of the namespace
 */
public record ClusterObservation(
    AlohaCluster cluster,
    Instant now,
    List<HasMetadata> objects,
    ObservedSecrets secrets,
    boolean hasPodMonitors,
    List<ObservedPod> pods,
    List<ObservedClaim> claims,
    @Nullable Membership membership,
    String noMembership,
    ObservedLevels levels,
    @Nullable ObservedHosts hosts,
    Map<BackupTask, ObservedTask> tasks,
    List<AlohaBackup> backups) {
  /** The condition that a cluster has while it has, or wants, a PodMonitor. */
  public static final String MONITORED = "Monitored";

  public String name() {
    return cluster.getMetadata().getName();
  }

  public AlohaClusterSpec spec() {
    return cluster.getSpec();
  }

  /** The sets of the spec, and those of the partitions that may still hold slots. */
  public List<NodeSet> sets() {
    int held =
        membership == null
            ? keptClaims().stream().mapToInt(claim -> claim.partition() + 1).max().orElse(0)
            : membership.partitions();
    return NodeSet.all(name(), spec(), held);
  }

  /** The names of the nodes of those sets. */
  public List<String> wanted() {
    return sets().stream().flatMap(set -> set.nodes().stream()).toList();
  }

  /** The claims that are older than the membership's ConfigMap, and so may hold what it lacks. */
  public List<ObservedClaim> keptClaims() {
    Instant document =
        object(ConfigMap.class, ObjectNames.membership(name()))
            .map(found -> Instant.parse(found.getMetadata().getCreationTimestamp()))
            .orElse(Instant.MAX);
    return claims.stream()
        .filter(claim -> !claim.isBeingDeleted() && claim.created().isBefore(document))
        .toList();
  }

  public <T extends HasMetadata> List<T> objects(Class<T> type) {
    return objects.stream().filter(type::isInstance).map(type::cast).toList();
  }

  public <T extends HasMetadata> Optional<T> object(Class<T> type, String name) {
    return objects(type).stream()
        .filter(object -> object.getMetadata().getName().equals(name))
        .findFirst();
  }

  public Optional<ObservedPod> pod(String name) {
    return pods.stream().filter(pod -> pod.name().equals(name)).findFirst();
  }

  public Optional<ObservedTask> task(BackupTask task) {
    return Optional.ofNullable(tasks.get(task));
  }

  public Optional<Member> member(String name) {
    return membership == null ? Optional.empty() : membership.member(name);
  }

  /** The member that runs in this pod. One at another address ran in an earlier pod of its name. */
  public Optional<Member> memberIn(ObservedPod pod) {
    String ip = pod.ip();
    return member(pod.name())
        .filter(member -> ip != null && member.address().equals(ListenerPort.PEER.on(ip)));
  }

  /** A set's members, also those that the spec no longer asks for. */
  public List<Member> members(NodeSet set) {
    return membership == null
        ? List.of()
        : membership.all(set.component()).stream()
            .filter(member -> member.partition() == set.partition())
            .toList();
  }

  /** A set's pods that are ready and in sync. */
  public List<ObservedPod> working(NodeSet set) {
    return members(set).stream()
        .filter(member -> member.role().inSync())
        .flatMap(member -> pod(member.name()).stream())
        .filter(pod -> pod.ready() && memberIn(pod).isPresent())
        .toList();
  }

  public boolean isRestoring() {
    return membership != null && membership.agenda().isRestoring();
  }

  /** The status that was last written. */
  public Optional<AlohaClusterStatus> status() {
    return Optional.ofNullable(cluster.getStatus());
  }
}
