package io.aloha.crds;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.membership.Levels;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.util.List;
import org.junit.jupiter.api.Test;

class TopologiesTest {
  @Test
  void topologyAsksForTheLevelThatTheSpecDoes() {
    assertThat(levelOf("{}")).isEqualTo(Levels.UNSET);
    assertThat(levelOf("{level: 1}")).isEqualTo(1);
    assertThat(levelOf("{level: '2'}")).isEqualTo(2);
    assertThat(levelOf("{level: Latest}")).isEqualTo(Levels.LATEST);
  }

  private static int levelOf(String spec) {
    AlohaCluster cluster =
        new KubernetesSerialization().unmarshal("spec: " + spec, AlohaCluster.class);
    return Topologies.of("bank", cluster.getSpec(), node -> List.of()).level();
  }
}
