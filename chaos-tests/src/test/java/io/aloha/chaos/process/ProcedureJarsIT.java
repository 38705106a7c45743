package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.shop.PlaceOrder;
import com.example.shop.Swap;
import io.aloha.chaos.simulator.actor.ProcedureJarBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import redis.clients.jedis.Jedis;

@Tag("slow")
class ProcedureJarsIT extends LocalClusterTestBase {
  private static final String SPEC = LocalClusterRun.ONE_COPY + ", procedures: {image: shop}";

  @Test
  void jarsAndFoldersReachTheFrontEndsProcess(@TempDir Path jars) throws IOException {
    Path folder = Files.createDirectory(jars.resolve("a folder"));
    Files.write(folder.resolve("orders.jar"), ProcedureJarBuilder.of(PlaceOrder.class));
    Files.writeString(folder.resolve("notes.txt"), "not a jar");
    Path jar = Files.write(jars.resolve("swap.jar"), ProcedureJarBuilder.of(Swap.class));
    LocalClusterRun cluster = cluster(SPEC).start("--procedures=" + folder, "--procedures=" + jar);
    try (Jedis jedis = cluster.connect()) {
      assertThat(jedis.fcall("place_order", List.of("{shop}"), List.of("tea"))).isEqualTo(1L);
      jedis.fcall("swap", List.of("{shop}#1", "shipped"), List.of());
      assertThat(jedis.get("shipped")).isEqualTo("tea");
    }
  }

  @Test
  void missingOrBadJarsAreOneLineBeforeAnythingStarts(@TempDir Path jars) throws IOException {
    LocalClusterRun cluster = cluster(SPEC);
    assertThat(refusal(cluster, "--in-process")).contains("spec.procedures", "--procedures PATH");
    assertThat(refusal(cluster, "--procedures=" + jars))
        .contains(jars + ": the folder holds no *.jar");
    Path jar = jars.resolve("shop.jar");
    assertThat(refusal(cluster, "--procedures=" + jar)).contains(jar + ": there is no such file");
    Files.writeString(jar, "text");
    assertThat(refusal(cluster, "--procedures=" + jars)).contains("shop.jar is not a jar");
    assertThat(cluster.data()).doesNotExist();

    FinishedProgram node =
        FinishedProgram.aloha(
            "node",
            "--cluster=c",
            "--name=fe",
            "--component=frontend",
            "--health-port=0",
            "--peer-port=" + cluster.port(),
            "--client-port=" + (cluster.port() + 1),
            "--procedures=" + jar);
    assertThat(node.exitCode()).isOne();
    assertThat(node.error()).hasLineCount(1).contains("shop.jar is not a jar");
  }

  private static String refusal(LocalClusterRun cluster, String flag) {
    return FinishedProgram.aloha(
            "local", cluster.file(), "--port", cluster.port(), "--data", cluster.data(), flag)
        .failedWithOneLine();
  }
}
