package io.aloha.chaos.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.example.shop.Buy;
import com.example.shop.Swap;
import io.aloha.chaos.simulator.actor.ProcedureJarBuilder;
import io.aloha.commands.procedure.ProcedureBundle;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ProcedureBundleTest {
  private static final String OLD_MARK =
      SampleProcedures.OldMark.class.getName().replace('.', '/') + ".class";

  private final Map<String, byte[]> files =
      ProcedureJarBuilder.files(SampleProcedures.OldMark.class);

  @Test
  void severalJarsMakeOneBundleWhoseDigestFollowsTheirContent() {
    Map<String, byte[]> jars =
        Map.of(
            "a.jar",
            ProcedureJarBuilder.of(Buy.class),
            "b.jar",
            ProcedureJarBuilder.of(Swap.class));
    ProcedureBundle bundle = ProcedureBundle.of(jars);
    assertThat(bundle.names()).containsExactly("buy", "swap", "transfer");
    assertThat(ProcedureBundle.decode(bundle.encoded()).digest())
        .isEqualTo(bundle.digest())
        .isNotEqualTo(ProcedureJarBuilder.bundle(Buy.class).digest());
  }

  @Test
  void fileThatIsNoJarOrIsCutShortIsNamed() {
    assertRefused(new byte[0], "shop.jar is not a jar");
    assertRefused("some text".getBytes(UTF_8), "shop.jar is not a jar");
    assertRefused(
        Arrays.copyOf(ProcedureJarBuilder.of(Buy.class), 300), "shop.jar is not a sound jar");
  }

  @Test
  void jarWithoutAListOfProceduresSaysWhereItGoes() {
    files.remove(ProcedureJarBuilder.SERVICES);
    assertRefused(
        ProcedureJarBuilder.zip(files), "list its class in " + ProcedureJarBuilder.SERVICES);
  }

  @Test
  void classThatIsMissingOrCannotBeMadeIsNamed() {
    files.remove(OLD_MARK);
    assertRefused(ProcedureJarBuilder.zip(files), "OldMark not found");
    assertRefused(ProcedureJarBuilder.of(SampleProcedures.Stillborn.class), "no settings");
    assertRefused(ProcedureJarBuilder.of(SampleProcedures.Nameless.class), "Nameless has no name");
  }

  @Test
  void classForANewerJavaIsRefused() {
    files.get(OLD_MARK)[7] = 62;
    assertRefused(ProcedureJarBuilder.zip(files), "compile it with --release 17");
  }

  @Test
  void nameThatIsTakenIsRefused() {
    assertRefused(
        ProcedureJarBuilder.of(SampleProcedures.OldMark.class, SampleProcedures.NewMark.class),
        "two procedures are named mark");
    assertRefused(
        ProcedureJarBuilder.of(SampleProcedures.Impostor.class),
        "two procedures are named transfer");
  }

  @Test
  void jarsOverTheLimitsAreRefused() {
    assertRefused(new byte[ProcedureBundle.MAX_BYTES], "over the limit of 16 MiB");
    files.put("zeros", new byte[4 * ProcedureBundle.MAX_BYTES]);
    assertRefused(ProcedureJarBuilder.zip(files), "shop.jar unpacks to more than 64 MiB");
  }

  private static void assertRefused(byte[] jar, String reason) {
    assertThatThrownBy(() -> ProcedureBundle.of(Map.of("shop.jar", jar)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(reason);
  }
}
