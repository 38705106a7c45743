package io.aloha.tools.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.AlohaCluster;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.junit.jupiter.api.Test;

class ResourceStatusViewTest {
  @Test
  void showsProgressGroupsAndConditions() {
    AlohaCluster cluster =
        new KubernetesSerialization()
            .unmarshal(
                """
                metadata: {name: bank, generation: 3}
                status:
                  observedGeneration: 2
                  readyPods: 7/8
                  membershipVersion: 12
                  membershipCause: bank-be-0-0 shuts down
                  level: {current: 1, canRise: false, heldBackBy: [bank-fe-1], message: level 1 is in force}
                  rollout: {updated: 3, pods: 8}
                  reshard: {partitions: 3, wanted: 2, slotsToMove: 5461}
                  groups:
                    - {name: bank-fe, inSync: 2, replicas: 2}
                    - {name: bank-be-0, primary: bank-be-0-1, inSync: 1, replicas: 2}
                  conditions: [{type: Ready, status: "False", reason: RollingOut, message: 50% done}]
                """,
                AlohaCluster.class);
    assertThat(ResourceStatusView.lines(cluster))
        .containsExactly(
            "bank: 7/8 pods ready",
            "The operator has not yet seen the newest spec",
            "Membership version 12: bank-be-0-0 shuts down",
            "Level: level 1 is in force",
            "Rollout: 3 of 8 pods updated",
            "Reshard to 2 partitions: 5461 slots to move",
            "",
            "GROUP      IN SYNC  PRIMARY",
            "bank-fe    2/2      -",
            "bank-be-0  1/2      bank-be-0-1",
            "",
            "CONDITION  STATUS  REASON      MESSAGE",
            "Ready      False   RollingOut  50% done");
  }

  @Test
  void clusterWithoutAStatusPointsAtTheOperator() {
    assertThat(ResourceStatusView.lines(AlohaCluster.named("bank")))
        .singleElement()
        .asString()
        .contains("operator");
  }
}
