package io.aloha.crds;

import com.fasterxml.jackson.annotation.JsonClassDescription;
import io.fabric8.generator.annotation.ValidationRule;
import io.fabric8.kubernetes.api.model.Namespaced;
import io.fabric8.kubernetes.client.CustomResource;
import io.fabric8.kubernetes.model.annotation.Group;
import io.fabric8.kubernetes.model.annotation.Version;

/** One backup of a cluster. It outlives the cluster, and the stored data outlives it. */
@Group("aloha.io")
@Version("v1alpha1")
@JsonClassDescription("A consistent copy of all of an AlohaCluster's keys, taken once.")
@ValidationRule(
    value = "size(self.metadata.name) <= " + AlohaBackup.MAX_NAME_LENGTH,
    message = "metadata.name must be at most " + AlohaBackup.MAX_NAME_LENGTH + " characters")
public final class AlohaBackup extends CustomResource<AlohaBackupSpec, AlohaBackupStatus>
    implements Namespaced {
  static final int MAX_NAME_LENGTH = 190;
  private static final long serialVersionUID = 1;

  /** A backup to the location in the cluster's own spec. */
  public static AlohaBackup of(String cluster, String name) {
    AlohaBackup backup = new AlohaBackup();
    backup.getMetadata().setName(name);
    backup.setSpec(new AlohaBackupSpec(cluster, null));
    return backup;
  }
}
