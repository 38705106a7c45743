package io.aloha.operator.observe;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.document.MalformedDocumentException;
import io.aloha.cluster.document.NewerFormatException;
import io.aloha.cluster.membership.Membership;
import io.aloha.crds.AlohaBackup;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.NodeSet;
import io.aloha.crds.ObjectNames;
import io.aloha.crds.SecuritySpec;
import io.aloha.operator.desired.BackupTask;
import io.aloha.operator.desired.BackupTaskObjects;
import io.aloha.operator.desired.ClusterLabels;
import io.aloha.operator.desired.ClusterObjects;
import io.aloha.operator.desired.ListenerPort;
import io.aloha.operator.desired.NetworkPolicies;
import io.aloha.operator.desired.PodMonitor;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.Node;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.batch.v1.Job;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads observations from the API server, and from the epoch managers what only they know. */
public final class ClusterObserver {
  private final KubernetesClient client;
  private final BackupTaskObserver tasks;
  private final LevelObserver levels =
      new LevelObserver(ListenerPort.HEALTH.number(), Duration.ofSeconds(2));

  public ClusterObserver(KubernetesClient client) {
    this.client = KubernetesClients.withOneRetry(client);
    // A log comes through a node, which may not answer.
    this.tasks = new BackupTaskObserver(KubernetesClients.withoutRetries(client));
  }

  /** Gives nothing if the cluster is gone or going. */
  public Optional<ClusterObservation> observe(AlohaCluster cached) {
    return Optional.ofNullable(client.resource(cached).get())
        .filter(cluster -> !cluster.isMarkedForDeletion())
        .map(this::read);
  }

  /** Gives nothing if the backup is gone or going. */
  public Optional<BackupObservation> observe(AlohaBackup cached) {
    String namespace = cached.getMetadata().getNamespace();
    return Optional.ofNullable(client.resource(cached).get())
        .filter(backup -> !backup.isMarkedForDeletion())
        .map(
            backup ->
                new BackupObservation(
                    backup,
                    Instant.now(),
                    get(AlohaCluster.class, namespace, backup.getSpec().cluster()).orElse(null),
                    get(Job.class, namespace, BackupTaskObjects.jobName(backup))
                        .map(tasks::observe)
                        .orElse(null)));
  }

  private ClusterObservation read(AlohaCluster cluster) {
    String namespace = cluster.getMetadata().getNamespace();
    String name = cluster.getMetadata().getName();
    List<HasMetadata> objects = new ArrayList<>();
    // The membership is read last, so that nothing is removed for what an older one lacked.
    get(ConfigMap.class, namespace, ObjectNames.topology(name)).ifPresent(objects::add);
    objects.addAll(ofEachSet(StatefulSet.class, cluster));
    objects.addAll(ofEachSet(PodDisruptionBudget.class, cluster));
    Map<BackupTask, ObservedTask> found = tasks(cluster);
    found.values().forEach(task -> objects.add(task.object()));
    List<ObservedPod> pods = list(Pod.class, cluster).stream().map(ObservedPod::of).toList();
    List<ObservedClaim> claims =
        list(PersistentVolumeClaim.class, cluster).stream()
            .flatMap(claim -> ObservedClaim.of(name, claim).stream())
            .toList();
    ObservedHosts hosts = hosts(pods, claims);
    for (HasMetadata object : new ClusterObjects(cluster).fixed()) {
      get(object.getClass(), namespace, object.getMetadata().getName()).ifPresent(objects::add);
    }
    SecuritySpec security = cluster.getSpec().security;
    for (String policy : NetworkPolicies.names(name)) {
      get(NetworkPolicy.class, namespace, policy)
          .filter(object -> security.networkPolicy || object.hasOwnerReferenceFor(cluster))
          .ifPresent(objects::add);
    }
    get(ConfigMap.class, namespace, ObjectNames.clientCa(name))
        .filter(object -> security.clientTls || object.hasOwnerReferenceFor(cluster))
        .ifPresent(objects::add);
    Optional<List<PodMonitor>> monitors = monitors(cluster);
    monitors.ifPresent(objects::addAll);
    Membership membership = null;
    String noMembership = "no epoch manager has written a membership yet";
    try {
      membership =
          objects.stream()
              .filter(
                  object ->
                      object instanceof ConfigMap
                          && object.getMetadata().getName().equals(ObjectNames.membership(name)))
              .findFirst()
              .flatMap(object -> membershipIn((ConfigMap) object))
              .orElse(null);
    } catch (MalformedDocumentException | NewerFormatException e) {
      noMembership = "in ConfigMap " + ObjectNames.membership(name) + ", " + e.getMessage();
    }
    return new ClusterObservation(
        cluster,
        Instant.now(),
        objects,
        secrets(cluster),
        monitors.isPresent(),
        pods,
        claims,
        membership,
        noMembership,
        membership == null
            ? ObservedLevels.NO_ANSWER
            : levels.observe(membership, cluster.getSpec().wantedLevel(), pods),
        hosts,
        found,
        client.resources(AlohaBackup.class).inNamespace(namespace).list().getItems());
  }

  /** Gives nothing while the document is empty, and throws if it cannot be read. */
  public static Optional<Membership> membershipIn(ConfigMap document) {
    return Optional.ofNullable(document.getData().get(DocumentCodec.MEMBERSHIP))
        .filter(text -> !text.isBlank())
        .map(DocumentCodec::readMembership);
  }

  /** By name, since the operator may not list Secrets. */
  private ObservedSecrets secrets(AlohaCluster cluster) {
    Map<String, Secret> found = new TreeMap<>();
    for (String name : ObservedSecrets.all(cluster)) {
      get(Secret.class, cluster.getMetadata().getNamespace(), name)
          .ifPresent(secret -> found.put(name, secret));
    }
    return new ObservedSecrets(found);
  }

  /** Gives nothing if the CRD is missing, which a list tells apart from a missing object. */
  private Optional<List<PodMonitor>> monitors(AlohaCluster cluster) {
    boolean wanted = cluster.getSpec().monitoring.podMonitor;
    if (!wanted
        && (cluster.getStatus() == null
            || cluster.getStatus().condition(ClusterObservation.MONITORED).isEmpty())) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          client
              .resources(PodMonitor.class)
              .inNamespace(cluster.getMetadata().getNamespace())
              .withField("metadata.name", cluster.getMetadata().getName())
              .list()
              .getItems()
              .stream()
              .filter(found -> wanted || found.hasOwnerReferenceFor(cluster))
              .toList());
    } catch (KubernetesClientException e) {
      if (e.getCode() == HttpURLConnection.HTTP_NOT_FOUND) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Those of the cluster's sets, present or former, and whatever else has a wanted set's name. */
  private <T extends HasMetadata> Collection<T> ofEachSet(Class<T> type, AlohaCluster cluster) {
    String name = cluster.getMetadata().getName();
    Map<String, T> found = new TreeMap<>();
    list(type, cluster).forEach(object -> found.put(object.getMetadata().getName(), object));
    found.keySet().removeIf(set -> !set.matches(name + "-(em|fe|be-[0-9]+)"));
    for (NodeSet set : NodeSet.all(name, cluster.getSpec())) {
      if (!found.containsKey(set.name())) {
        get(type, cluster.getMetadata().getNamespace(), set.name())
            .ifPresent(object -> found.put(set.name(), object));
      }
    }
    return found.values();
  }

  /** A stranger's object counts only if the spec needs its name. */
  private Map<BackupTask, ObservedTask> tasks(AlohaCluster cluster) {
    String namespace = cluster.getMetadata().getNamespace();
    Map<BackupTask, ObservedTask> found = new TreeMap<>();
    for (BackupTask task :
        List.of(BackupTask.RESTORE, BackupTask.PRUNE, BackupTask.ARCHIVE, BackupTask.RELEASE)) {
      String name = task.nameFor(cluster.getMetadata().getName());
      boolean needed =
          task == BackupTask.RELEASE
              ? found.containsKey(BackupTask.ARCHIVE)
              : task.isAskedBy(cluster.getSpec());
      Predicate<HasMetadata> counts = object -> needed || object.hasOwnerReferenceFor(cluster);
      Optional<ObservedTask> observed =
          task == BackupTask.ARCHIVE
              ? get(Deployment.class, namespace, name).filter(counts).map(tasks::observe)
              : get(Job.class, namespace, name).filter(counts).map(tasks::observe);
      observed.ifPresent(present -> found.put(task, present));
    }
    return found;
  }

  /** There may be thousands of nodes, so they are listed only when a pod lacks one. */
  private @Nullable ObservedHosts hosts(List<ObservedPod> pods, List<ObservedClaim> claims) {
    List<ObservedPod> unready = pods.stream().filter(pod -> !pod.ready()).toList();
    if (unready.stream().noneMatch(this::lacksANode)) {
      return null;
    }
    return new ObservedHosts(
        client.nodes().list().getItems(),
        claims.stream()
            .filter(
                claim ->
                    claim.isBound()
                        && unready.stream().anyMatch(pod -> pod.name().equals(claim.node())))
            .map(claim -> claim.object().getSpec().getVolumeName())
            .flatMap(volume -> Stream.ofNullable(client.persistentVolumes().withName(volume).get()))
            .toList());
  }

  private boolean lacksANode(ObservedPod pod) {
    if (pod.host() == null) {
      return pod.trouble() != null;
    }
    Node node = client.nodes().withName(pod.host()).get();
    return node == null || !ObservedHosts.answers(node);
  }

  private <T extends HasMetadata> Optional<T> get(Class<T> type, String namespace, String name) {
    return Optional.ofNullable(client.resources(type).inNamespace(namespace).withName(name).get());
  }

  /** Leaves out what a user has given only the cluster's label, such as a client's pod. */
  private <T extends HasMetadata> List<T> list(Class<T> type, AlohaCluster cluster) {
    return client
        .resources(type)
        .inNamespace(cluster.getMetadata().getNamespace())
        .withLabel(ClusterLabels.CLUSTER, cluster.getMetadata().getName())
        .withLabel(ClusterLabels.COMPONENT)
        .list()
        .getItems();
  }
}
