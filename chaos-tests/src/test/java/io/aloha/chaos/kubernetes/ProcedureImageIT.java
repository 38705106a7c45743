package io.aloha.chaos.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.client.Watch;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Uses the image of sdk/examples, which {@code aloha kube up} loads. */
@Tag("kubernetes")
class ProcedureImageIT {
  @RegisterExtension static final TestNamespace KUBE = new TestNamespace();

  @Test
  void proceduresFromAnImageAnswerAfterARolloutOfTheFrontEndsAlone() {
    ClusterHandle shop = new ClusterHandle(KUBE, "shop");
    shop.apply(
        "{%s, %s, frontends: {replicas: 1}, epochManagers: {replicas: 1}, backends: {replicas: 1}}"
            .formatted(ClusterHandle.CHEAP, ClusterHandle.PATIENT));
    shop.awaitReady();
    shop.redis().fill("before");
    assertThat(shop.redis().cli("ALOHA.PROCEDURES")).isEqualTo("transfer");

    PodRestartRecorder restarts = new PodRestartRecorder();
    Watch watch = KUBE.client().pods().watch(restarts);
    try (watch) {
      shop.edit("{procedures: {image: 'localhost/shop-procedures:0.1.0'}}");
      shop.awaitReady();
    }
    assertThat(restarts.order()).containsExactly("shop-fe-0");

    RedisPrograms redis = shop.redis();
    redis.assertFilled("before");
    redis.cli("MSET", "a", "30", "b", "5", "c", "100");
    assertThat(redis.cli("FCALL", "buy", "3", "a", "b", "c", "3")).isEqualTo("90");
    assertThat(redis.cli("MGET", "b", "c").lines()).containsExactly("2", "10");
  }
}
