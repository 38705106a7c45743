package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.Namespaced;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.ShortNames;
import io.fabric8.kubernetes.model.annotation.Version;
import org.jspecify.annotations.Nullable;

/** One database cluster. Its spec is never null: a missing one means every default. */
@Group("aloha.io")
@Version("v1alpha1")
@ShortNames("aloha")
@JsonClassDescription("A sharded, replicated, in-memory database that Redis clients talk to.")
@ValidationRule(
    value =
        "self.metadata.name.matches('"
            + ObjectNames.CLUSTER
            + "') && !self.metadata.name.endsWith('-peers')",
    message = "metadata.name " + ObjectNames.CLUSTER_RULE)
public final class AlohaCluster extends CustomResource<AlohaClusterSpec, AlohaClusterStatus>
    implements Namespaced {
  private static final long serialVersionUID = 1;

  /** A cluster with every default. */
  public static AlohaCluster named(String name) {
    AlohaCluster cluster = new AlohaCluster();
    cluster.getMetadata().setName(name);
    return cluster;
  }

  @Override
  protected AlohaClusterSpec initSpec() {
    return new AlohaClusterSpec();
  }

  @Override
  public void setSpec(@Nullable AlohaClusterSpec spec) {
    super.setSpec(spec == null ? initSpec() : spec);
  }
}
