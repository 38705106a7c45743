package io.aloha.operator.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PasswordPlanningTest {
  private static final String MOUNTED = "bank-passwords";

  private final ClusterFixture fixture = ClusterFixture.settled();
  private final SecretsFixture secrets = fixture.secrets;

  @ParameterizedTest
  @CsvSource({"bank-auth, password", "bank-admin, admin"})
  void oldPasswordStaysValidForTheOverlap(String source, String key) {
    String old = secrets.texts(source).get("password");
    set(source, "a new one\r\n");
    assertThat(fixture.plan().toString()).doesNotContain(old, SecretsFixture.base64("a new one"));
    assertThat(secrets.settle()).containsExactly(MOUNTED);
    assertThat(secrets.texts(MOUNTED))
        .hasSize(3)
        .containsEntry(key, "a new one")
        .containsEntry(key + ".previous", old);
    assertThat(fixture.condition("Secured")).endsWith("accepted until 1970-01-02T00:00:00Z");
    fixture.now = fixture.now.plus(Duration.ofHours(23));
    assertThat(fixture.plan().steps()).isEmpty();
    fixture.now = fixture.now.plus(Duration.ofHours(1));
    secrets.settle();
    assertThat(secrets.texts(MOUNTED)).containsOnlyKeys("password", "admin");
  }

  @Test
  void leakedPasswordIsRevokedByAnOverlapOfNothing() {
    secrets.secrets.remove("bank-auth");
    assertThat(secrets.settle()).containsExactly("bank-auth", MOUNTED);
    fixture.spec.security.passwordOverlap = "0s";
    secrets.settle();
    assertThat(secrets.texts(MOUNTED)).containsOnlyKeys("password", "admin");
  }

  @Test
  void badEditLeavesTheFrontEndsWithTheLastGoodPasswords() {
    secrets.supply("bank-auth", Map.of("pasword", SecretsFixture.base64("x")));
    assertRefused("Secret bank-auth needs a key password");
    set("bank-auth", "\n");
    assertRefused("Secret bank-auth needs a key password");
    set("bank-auth", secrets.texts("bank-admin").get("password"));
    assertRefused("Secrets bank-auth and bank-admin share a password");
    set("bank-admin", "another");
    assertRefused("Secrets bank-auth and bank-admin share a password");
    secrets.supply("bank-auth", Map.of("password", "/w=="));
    assertThat(fixture.condition("Ready")).contains("bytes of UTF-8");
  }

  private void set(String secret, String password) {
    secrets.supply(secret, Map.of("password", SecretsFixture.base64(password)));
  }

  private void assertRefused(String message) {
    assertThat(secrets.settle()).isEmpty();
    assertThat(fixture.condition("Ready")).startsWith("False SecretInvalid: " + message);
  }
}
