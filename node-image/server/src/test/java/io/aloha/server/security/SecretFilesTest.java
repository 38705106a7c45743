package io.aloha.server.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aloha.cluster.HaltException;
import io.aloha.server.RecordedEvents;
import io.aloha.server.security.TestCa.Leaf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Certificates, keys and passwords as people and programs save them, and as they change. */
class SecretFilesTest {
  private static final TestCa CA = new TestCa();

  private final RecordedEvents events = new RecordedEvents();
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource({
    "RSA, PRIVATE KEY",
    "RSA, RSA PRIVATE KEY",
    "EC, PRIVATE KEY",
    "EC, EC PRIVATE KEY",
    "Ed25519, PRIVATE KEY"
  })
  void keyIsReadInEachFormAmongOtherText(String algorithm, String label) throws IOException {
    KeyPair keys = TestCa.keys(algorithm);
    byte[] pkcs8 = keys.getPrivate().getEncoded();
    byte[] bare = PrivateKeyInfo.getInstance(pkcs8).getPrivateKey().getOctets();
    String key =
        "\uFEFFBag Attributes\n"
            + TestCa.pem("EC PARAMETERS", new byte[3])
            + TestCa.pem(label, label.equals("PRIVATE KEY") ? pkcs8 : bare);
    new Leaf(CA.issue(keys).certificate(), key.replace("\n", "\r\n")).mount(folder, CA.pem);
    assertThat(TlsFolder.forPeers(folder, events).expiry()).isAfter(Instant.now());
  }

  @Test
  void unfitFilesAreNamedAndNeverQuoted() throws IOException {
    Leaf good = CA.issue();
    assertThatThrownBy(() -> TlsFolder.forPeers(folder, events))
        .hasMessageEndingWith("tls.crt is missing");
    refuses(new Leaf(good.certificate(), CA.issue().key()), CA.pem, "tls.key is not the key of");
    refuses(new Leaf(good.key(), good.key()), CA.pem, "tls.crt holds no certificate");
    refuses(new Leaf(good.certificate(), ""), CA.pem, "tls.key holds no private key");
    refuses(
        new Leaf(good.certificate(), good.key().replace("PRIVATE", "ENCRYPTED PRIVATE")),
        CA.pem,
        "tls.key is encrypted");
    refuses(
        new Leaf(good.certificate(), TestCa.pem("EC PRIVATE KEY", new byte[40])),
        CA.pem,
        "tls.key is damaged");
    refuses(good, CA.pem + CA.pem.substring(0, 100), "ca.crt is cut short");
    refuses(good, new TestCa().pem, "tls.crt is not from a CA in");
    refuses(CA.forServersOnly(), CA.pem, "both server and client authentication");
  }

  @Test
  void brokenOrExpiredReplacementIsRefusedWithOneLineEach() throws IOException {
    Leaf first = CA.issue();
    TlsFolder tls = TlsFolder.forPeers(first.mount(folder, CA.pem), events);
    TlsCredentials before = tls.credentials();
    new Leaf(first.certificate(), "").mount(folder, CA.pem);
    pollOften(tls);
    CA.expired().mount(folder, CA.pem);
    pollOften(tls);
    assertThat(tls.credentials()).isSameAs(before);
    CA.issue().mount(folder, CA.pem);
    pollOften(tls);
    assertThat(tls.credentials()).isNotSameAs(before);
    assertThat(events.lines)
        .satisfiesExactly(
            line -> assertThat(line).startsWith("WARN keeps the former").contains("no private key"),
            line -> assertThat(line).startsWith("WARN keeps the former").contains("expired at"),
            line -> assertThat(line).startsWith("INFO took up the new TLS files"));
  }

  @Test
  void certificateFromAClockThatIsAheadIsTakenUpOnceItIsValid() throws IOException {
    TlsFolder tls = TlsFolder.forPeers(CA.issue().mount(folder, CA.pem), events);
    Instant from = Instant.now().plusSeconds(2).truncatedTo(ChronoUnit.SECONDS);
    Instant until = from.plusSeconds(3600);
    CA.issue(TestCa.keys("EC"), from, until).mount(folder, CA.pem);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              tls.poll();
              return tls.expiry().equals(until);
            });
    assertThat(Instant.now()).isAfterOrEqualTo(from);
  }

  @Test
  void passwordLosesWhatAnEditorAddsAndOutlivesABadEdit() throws IOException {
    Path file = folder.resolve("password");
    assertThatThrownBy(() -> new PasswordFile(file)).hasMessageContaining("is missing");
    Files.writeString(file, "\n");
    assertThatThrownBy(() -> new PasswordFile(file)).hasMessageContaining("is empty");
    Files.write(file, new byte[] {-1, -2, 'a', 0});
    assertThatThrownBy(() -> new PasswordFile(file)).hasMessageContaining("is not UTF-8");

    PasswordFile passwords =
        new PasswordFile(Files.writeString(file, "\uFEFF sésame \r\n"), events);
    Files.writeString(file, "");
    for (int i = 0; i < 4; i++) {
      assertThat(passwords.toOffer()).containsExactly(" sésame ");
    }
    Files.writeString(folder.resolve("password.previous"), " sésame ");
    Files.writeString(file, "barley");
    assertThat(passwords.toOffer()).containsExactly("barley", " sésame ");
    assertThat(events.lines).hasSize(2).noneMatch(line -> line.matches(".*(sésame|barley).*"));
  }

  private void refuses(Leaf leaf, String authorities, String problem) throws IOException {
    leaf.mount(folder, authorities);
    assertThatThrownBy(() -> TlsFolder.forPeers(folder, events))
        .isInstanceOf(HaltException.class)
        .hasMessageContaining(problem)
        .hasMessageNotContaining("-----");
  }

  private static void pollOften(TlsFolder tls) {
    for (int i = 0; i < 4; i++) {
      tls.poll();
    }
  }
}
