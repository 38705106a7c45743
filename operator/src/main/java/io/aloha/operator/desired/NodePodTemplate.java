package io.aloha.operator.desired;

import io.aloha.cluster.membership.Component;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.AlohaClusterSpec;
import io.aloha.crds.MonitoringSpec;
import io.aloha.crds.NodeSet;
import io.aloha.crds.ResourcesSpec;
import io.aloha.crds.SpecUnits;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerBuilder;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.EnvVarBuilder;
import io.fabric8.kubernetes.api.model.PodTemplateSpec;
import io.fabric8.kubernetes.api.model.PodTemplateSpecBuilder;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.ProbeBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.ResourceRequirements;
import io.fabric8.kubernetes.api.model.ResourceRequirementsBuilder;
import io.fabric8.kubernetes.api.model.TopologySpreadConstraint;
import io.fabric8.kubernetes.api.model.TopologySpreadConstraintBuilder;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeBuilder;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.VolumeMountBuilder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The pod of one set of nodes. It passes the {@code restricted} Pod Security level. */
final class NodePodTemplate {
  static final String DATA_VOLUME = "data";

  private static final String DATA_PATH = "/data";
  private static final String PROCEDURES_VOLUME = "procedures";
  private static final String PROCEDURES_PATH = "/mnt/procedures";
  private static final String TEMPORARY_VOLUME = "tmp";

  /**
   * How long a front end goes on serving after it has left the Service, for the routes to follow.
   */
  private static final long LEAVING_SECONDS = 5;

  private static final int PROBE_SECONDS = 2;

  private final AlohaClusterSpec spec;
  private final String cluster;
  private final String namespace;
  private final NodeSet set;
  private final CredentialMounts credentials;

  NodePodTemplate(AlohaCluster cluster, NodeSet set) {
    this.spec = cluster.getSpec();
    this.cluster = cluster.getMetadata().getName();
    this.namespace = cluster.getMetadata().getNamespace();
    this.set = set;
    this.credentials = CredentialMounts.ofNode(cluster, set.component() == Component.FRONTEND);
  }

  PodTemplateSpec build(String defaultImage) {
    Map<String, String> labels = ClusterLabels.usersOwn(spec.pods.labels);
    labels.putAll(ClusterLabels.common(cluster));
    labels.putAll(ClusterLabels.selector(cluster, set));
    boolean manager = set.component() == Component.EPOCH_MANAGER;
    return new PodTemplateSpecBuilder()
        .withNewMetadata()
        .withLabels(labels)
        .addToAnnotations(
            "cluster-autoscaler.kubernetes.io/safe-to-evict-local-volumes", TEMPORARY_VOLUME)
        .addToAnnotations(ClusterLabels.usersOwn(spec.pods.annotations))
        .endMetadata()
        .withNewSpec()
        .withServiceAccountName(manager ? ClusterObjects.managerAccount(cluster) : null)
        .withAutomountServiceAccountToken(manager)
        .withEnableServiceLinks(false)
        .withSecurityContext(RestrictedSecurityContexts.pod())
        .withContainers(container(Objects.requireNonNullElse(spec.image, defaultImage)))
        .withVolumes(volumes())
        .withTopologySpreadConstraints(
            spread("kubernetes.io/hostname"), spread("topology.kubernetes.io/zone"))
        .withAffinity(spec.pods.affinity)
        .withNodeSelector(spec.pods.nodeSelector)
        .withTolerations(spec.pods.tolerations)
        .withPriorityClassName(spec.pods.priorityClassName)
        .withImagePullSecrets(spec.pods.imagePullSecrets)
        .endSpec()
        .build();
  }

  private Container container(String image) {
    ContainerBuilder container =
        new ContainerBuilder()
            .withName(ClusterObjects.CONTAINER)
            .withImage(image)
            .withArgs(
                "node",
                "--cluster=" + namespace + "/" + cluster,
                "--name=$(POD_NAME)",
                "--component=" + set.component().label(),
                "--bind=0.0.0.0",
                "--advertise=$(POD_IP)",
                "--peer-port=" + ListenerPort.PEER.number(),
                "--health-port=" + ListenerPort.HEALTH.number())
            .withEnv(
                field("POD_NAME", "metadata.name"), field("POD_IP", "status.podIP"), jvmOptions())
            .withPorts(ListenerPort.PEER.ofContainer(), ListenerPort.HEALTH.ofContainer())
            .withResources(resources())
            // A back end may replay its log for minutes.
            .withStartupProbe(probe("/health/live", Duration.ofMinutes(30)))
            // Peers fail a hung node over long before this; a restart only brings it back.
            .withLivenessProbe(probe("/health/live", Duration.ofMinutes(1)))
            .withReadinessProbe(probe("/health/ready", Duration.ofSeconds(6)))
            .withTerminationMessagePolicy("FallbackToLogsOnError")
            .withSecurityContext(RestrictedSecurityContexts.container())
            .withVolumeMounts(mount(TEMPORARY_VOLUME, "/tmp"));
    credentials.addTo(container);
    if (spec.monitoring.logFormat.equals(MonitoringSpec.JSON)) {
      container.addToEnv(new EnvVar("ALOHA_LOG_FORMAT", "json", null));
    }
    return switch (set.component()) {
      case EPOCH_MANAGER ->
          container.addToArgs("--config-maps=" + namespace + "/" + cluster).build();
      case FRONTEND -> frontEnd(container);
      // A folder of its own, since a volume's root may hold lost+found.
      case BACKEND ->
          container
              .addToArgs("--partition=" + set.partition(), "--data=" + DATA_PATH + "/aloha")
              .addToVolumeMounts(mount(DATA_VOLUME, DATA_PATH))
              .build();
    };
  }

  private Container frontEnd(ContainerBuilder container) {
    container
        .addToArgs("--client-port=" + ListenerPort.CLIENT.number())
        .addToPorts(ListenerPort.CLIENT.ofContainer())
        .withNewLifecycle()
        .withNewPreStop()
        .withNewSleep(LEAVING_SECONDS)
        .endPreStop()
        .endLifecycle();
    if (spec.procedures != null) {
      container
          .addToArgs("--procedures=" + PROCEDURES_PATH + spec.procedures.path)
          .addToVolumeMounts(mount(PROCEDURES_VOLUME, PROCEDURES_PATH));
    }
    return container.build();
  }

  /** Native libraries unpack into the temporary folder, which a read-only root lacks. */
  private List<Volume> volumes() {
    List<Volume> volumes = new ArrayList<>();
    volumes.add(
        new VolumeBuilder().withName(TEMPORARY_VOLUME).withNewEmptyDir().endEmptyDir().build());
    volumes.addAll(credentials.volumes());
    if (set.component() == Component.FRONTEND && spec.procedures != null) {
      volumes.add(procedures(spec.procedures.image));
    }
    return volumes;
  }

  /** Only front ends need it: back ends get the code through the log. */
  private static Volume procedures(String image) {
    return new VolumeBuilder()
        .withName(PROCEDURES_VOLUME)
        .withNewImage()
        .withReference(image)
        .endImage()
        .build();
  }

  private EnvVar jvmOptions() {
    List<String> options =
        NodeJvmOptions.options(
            set.component() == Component.BACKEND,
            SpecUnits.bytes(set.resources().limits.memory),
            spec.jvmOptions);
    // Kubernetes would expand $(NAME) in the user's text.
    return new EnvVar("JDK_JAVA_OPTIONS", String.join(" ", options).replace("$", "$$"), null);
  }

  private ResourceRequirements resources() {
    ResourcesSpec wanted = set.resources();
    ResourceRequirementsBuilder resources =
        new ResourceRequirementsBuilder()
            .addToRequests("cpu", wanted.requests.cpu)
            .addToRequests(
                "memory",
                new Quantity(
                    Objects.requireNonNullElse(wanted.requests.memory, wanted.limits.memory)))
            .addToLimits("memory", new Quantity(wanted.limits.memory));
    if (wanted.limits.cpu != null) {
      resources.addToLimits("cpu", wanted.limits.cpu);
    }
    return resources.build();
  }

  /** A preference only, so that a cluster also starts on a single node. */
  private TopologySpreadConstraint spread(String topologyKey) {
    return new TopologySpreadConstraintBuilder()
        .withTopologyKey(topologyKey)
        .withMaxSkew(1)
        .withWhenUnsatisfiable("ScheduleAnyway")
        .withNewLabelSelector()
        .withMatchLabels(ClusterLabels.selector(cluster, set))
        .endLabelSelector()
        .build();
  }

  static Probe probe(String path, Duration failAfter) {
    return new ProbeBuilder()
        .withNewHttpGet()
        .withPath(path)
        .withNewPort(ListenerPort.HEALTH.number())
        .endHttpGet()
        .withPeriodSeconds(PROBE_SECONDS)
        .withTimeoutSeconds(PROBE_SECONDS)
        .withFailureThreshold(Math.toIntExact(failAfter.toSeconds() / PROBE_SECONDS))
        .build();
  }

  private static EnvVar field(String name, String path) {
    return new EnvVarBuilder()
        .withName(name)
        .withNewValueFrom()
        .withNewFieldRef("v1", path)
        .endValueFrom()
        .build();
  }

  static VolumeMount mount(String volume, String path) {
    return new VolumeMountBuilder().withName(volume).withMountPath(path).build();
  }
}
