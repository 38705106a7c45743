package io.aloha.chaos.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.example.shop.Buy;
import com.example.shop.Swap;
import io.aloha.chaos.simulator.actor.Jars;
import io.aloha.engine.procedures.Bundle;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BundleTest {
  private static final String OLD_MARK =
      Samples.OldMark.class.getName().replace('.', '/') + ".class";

  private final Map<String, byte[]> files = Jars.files(Samples.OldMark.class);

  @Test
  void severalJarsMakeOneBundleWhoseDigestFollowsTheirContent() {
    Map<String, byte[]> jars = Map.of("a.jar", Jars.of(Buy.class), "b.jar", Jars.of(Swap.class));
    Bundle bundle = Bundle.of(jars);
    assertThat(bundle.names()).containsExactly("buy", "swap", "transfer");
    assertThat(Bundle.decode(bundle.encoded()).digest())
        .isEqualTo(bundle.digest())
        .isNotEqualTo(Jars.bundle(Buy.class).digest());
  }

  @Test
  void fileThatIsNoJarOrIsCutShortIsNamed() {
    assertRefused(new byte[0], "shop.jar is not a jar");
    assertRefused("some text".getBytes(UTF_8), "shop.jar is not a jar");
    assertRefused(Arrays.copyOf(Jars.of(Buy.class), 300), "shop.jar is not a sound jar");
  }

  @Test
  void jarWithoutAListOfProceduresSaysWhereItGoes() {
    files.remove(Jars.SERVICES);
    assertRefused(Jars.zip(files), "list its class in " + Jars.SERVICES);
  }

  @Test
  void classThatIsMissingOrCannotBeMadeIsNamed() {
    files.remove(OLD_MARK);
    assertRefused(Jars.zip(files), "OldMark not found");
    assertRefused(Jars.of(Samples.Stillborn.class), "no settings");
    assertRefused(Jars.of(Samples.Nameless.class), "Nameless has no name");
  }

  @Test
  void classForANewerJavaIsRefused() {
    files.get(OLD_MARK)[7] = 62;
    assertRefused(Jars.zip(files), "compile it with --release 17");
  }

  @Test
  void nameThatIsTakenIsRefused() {
    assertRefused(
        Jars.of(Samples.OldMark.class, Samples.NewMark.class), "two procedures are named mark");
    assertRefused(Jars.of(Samples.Impostor.class), "two procedures are named transfer");
  }

  @Test
  void jarsOverTheLimitsAreRefused() {
    assertRefused(new byte[Bundle.MAX_BYTES], "over the limit of 16 MiB");
    files.put("zeros", new byte[4 * Bundle.MAX_BYTES]);
    assertRefused(Jars.zip(files), "shop.jar unpacks to more than 64 MiB");
  }

  private static void assertRefused(byte[] jar, String reason) {
    assertThatThrownBy(() -> Bundle.of(Map.of("shop.jar", jar)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(reason);
  }
}
