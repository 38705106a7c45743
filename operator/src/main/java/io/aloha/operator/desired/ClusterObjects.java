package io.aloha.operator.desired;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Topology;
import io.aloha.crds.AlohaCluster;
import io.aloha.crds.NodeSet;
import io.aloha.crds.ObjectNames;
import io.aloha.crds.StorageSpec;
import io.aloha.operator.pki.CertificateBundle;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.ConfigMapBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.IntOrString;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.OwnerReferenceBuilder;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaimBuilder;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.ServiceAccountBuilder;
import io.fabric8.kubernetes.api.model.ServiceBuilder;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.apps.StatefulSetBuilder;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudgetBuilder;
import io.fabric8.kubernetes.api.model.rbac.PolicyRuleBuilder;
import io.fabric8.kubernetes.api.model.rbac.Role;
import io.fabric8.kubernetes.api.model.rbac.RoleBinding;
import io.fabric8.kubernetes.api.model.rbac.RoleBindingBuilder;
import io.fabric8.kubernetes.api.model.rbac.RoleBuilder;
import java.util.List;

/** The objects of one cluster. */
public final class ClusterObjects {
  public static final String CONTAINER = "aloha";

  private final AlohaCluster cluster;
  private final String name;

  public ClusterObjects(AlohaCluster cluster) {
    this.cluster = cluster;
    this.name = cluster.getMetadata().getName();
  }

  /** The name of the epoch managers' ServiceAccount, Role and RoleBinding. */
  static String managerAccount(String cluster) {
    return cluster + "-em";
  }

  /** The objects that depend on nothing but the cluster's name. */
  public List<HasMetadata> fixed() {
    return List.of(account(), role(), roleBinding(), membership(), clientService(), peerService());
  }

  /** One that is still empty. */
  public Secret secret(String secretName) {
    return new SecretBuilder().withMetadata(metadata(secretName)).build();
  }

  /** What clients need to verify a front end, where they cannot read its key. */
  public ConfigMap clientCa(CertificateBundle frontEnds) {
    return new ConfigMapBuilder()
        .withMetadata(metadata(ObjectNames.clientCa(name)))
        .addToData(CertificateBundle.TRUSTED, frontEnds.trustedPem())
        .build();
  }

  public ConfigMap topology(Topology topology) {
    return new ConfigMapBuilder()
        .withMetadata(metadata(ObjectNames.topology(name)))
        .addToData(DocumentCodec.TOPOLOGY, DocumentCodec.write(topology))
        .build();
  }

  /**
   * Kubernetes brings a pod back without the operator, but leaves the order of restarts to it.
   *
   * @param replicas more than the set's own while nodes are still leaving
   */
  public StatefulSet statefulSet(NodeSet set, int replicas, String defaultImage) {
    return new StatefulSetBuilder()
        .withMetadata(metadata(set))
        .withNewSpec()
        .withReplicas(replicas)
        .withServiceName(ObjectNames.peers(name))
        .withPodManagementPolicy("Parallel")
        .withNewUpdateStrategy()
        .withType("OnDelete")
        .endUpdateStrategy()
        .withNewSelector()
        .withMatchLabels(ClusterLabels.selector(name, set))
        .endSelector()
        .withTemplate(new NodePodTemplate(cluster, set).build(defaultImage))
        .withVolumeClaimTemplates(
            set.component() == Component.BACKEND ? List.of(claim()) : List.of())
        .endSpec()
        .build();
  }

  /**
   * By Kubernetes' default, a running pod that is not ready can be evicted only while the budget is
   * met. So a learner never holds up a drain, and a last replica in the middle of a recovery does.
   */
  public PodDisruptionBudget budget(NodeSet set, int minAvailable) {
    return new PodDisruptionBudgetBuilder()
        .withMetadata(metadata(set))
        .withNewSpec()
        .withMinAvailable(new IntOrString(minAvailable))
        .withNewSelector()
        .withMatchLabels(ClusterLabels.selector(name, set))
        .endSelector()
        .endSpec()
        .build();
  }

  public static OwnerReference owner(HasMetadata resource) {
    return new OwnerReferenceBuilder()
        .withApiVersion(resource.getApiVersion())
        .withKind(resource.getKind())
        .withName(resource.getMetadata().getName())
        .withUid(resource.getMetadata().getUid())
        .withController(true)
        .withBlockOwnerDeletion(true)
        .build();
  }

  private PersistentVolumeClaim claim() {
    StorageSpec storage = cluster.getSpec().backends.storage;
    return new PersistentVolumeClaimBuilder()
        .withNewMetadata()
        .withName(NodePodTemplate.DATA_VOLUME)
        .endMetadata()
        .withNewSpec()
        .withAccessModes("ReadWriteOnce")
        .withStorageClassName(storage.storageClassName)
        .withNewResources()
        .addToRequests("storage", new Quantity(storage.size))
        .endResources()
        .endSpec()
        .build();
  }

  /** It has no data, so applying it never touches what the epoch managers wrote. */
  private ConfigMap membership() {
    return new ConfigMapBuilder().withMetadata(metadata(ObjectNames.membership(name))).build();
  }

  private Service clientService() {
    return new ServiceBuilder()
        .withMetadata(metadata(name))
        .withNewSpec()
        .addToSelector(ClusterLabels.CLUSTER, name)
        .addToSelector(ClusterLabels.COMPONENT, Component.FRONTEND.label())
        .withPorts(ListenerPort.CLIENT.ofService())
        .endSpec()
        .build();
  }

  /** Nodes become ready only by talking to each other, so their names must resolve before that. */
  private Service peerService() {
    return new ServiceBuilder()
        .withMetadata(metadata(ObjectNames.peers(name)))
        .withNewSpec()
        .withClusterIP("None")
        .withPublishNotReadyAddresses(true)
        .addToSelector(ClusterLabels.CLUSTER, name)
        .withPorts(ListenerPort.PEER.ofService())
        .endSpec()
        .build();
  }

  private ServiceAccount account() {
    return new ServiceAccountBuilder()
        .withMetadata(metadata(managerAccount(name)))
        .withAutomountServiceAccountToken(false)
        .build();
  }

  private Role role() {
    PolicyRuleBuilder configMaps =
        new PolicyRuleBuilder().withApiGroups("").withResources("configmaps");
    return new RoleBuilder()
        .withMetadata(metadata(managerAccount(name)))
        .addToRules(
            configMaps.withResourceNames(ObjectNames.topology(name)).withVerbs("get").build())
        .addToRules(
            configMaps
                .withResourceNames(ObjectNames.membership(name))
                .withVerbs("get", "update")
                .build())
        .build();
  }

  private RoleBinding roleBinding() {
    return new RoleBindingBuilder()
        .withMetadata(metadata(managerAccount(name)))
        .withNewRoleRef("rbac.authorization.k8s.io", "Role", managerAccount(name))
        .addNewSubject()
        .withKind("ServiceAccount")
        .withName(managerAccount(name))
        .withNamespace(cluster.getMetadata().getNamespace())
        .endSubject()
        .build();
  }

  private ObjectMeta metadata(NodeSet set) {
    return metadata(set.name()).edit().addToLabels(ClusterLabels.selector(name, set)).build();
  }

  ObjectMeta metadata(String objectName) {
    return new ObjectMetaBuilder()
        .withName(objectName)
        .withNamespace(cluster.getMetadata().getNamespace())
        .withLabels(ClusterLabels.common(name))
        .withOwnerReferences(owner(cluster))
        .build();
  }
}
