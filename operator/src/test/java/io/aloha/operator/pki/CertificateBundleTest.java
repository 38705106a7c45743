package io.aloha.operator.pki;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.math.BigInteger;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.Map;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CertificateBundleTest {
  @ParameterizedTest
  @CsvSource({
    "RSA, 2048, SHA256withRSA, RSA PRIVATE KEY",
    "EC, 384, SHA256withECDSA, EC PRIVATE KEY",
    "Ed25519, 255, Ed25519, PRIVATE KEY"
  })
  void keysAsCertManagerWritesThemBecomePkcs8(String kind, int bits, String signature, String block)
      throws Exception {
    // Unlike the JDK, it names the curve inside an EC key, as Go does.
    BouncyCastleProvider provider = new BouncyCastleProvider();
    KeyPairGenerator generator = KeyPairGenerator.getInstance(kind, provider);
    generator.initialize(bits);
    KeyPair keys = generator.generateKeyPair();
    X500Principal name = new X500Principal("CN=mine");
    Date now = Date.from(Instant.EPOCH);
    String certificate =
        pem(
            new JcaX509v3CertificateBuilder(name, BigInteger.ONE, now, now, name, keys.getPublic())
                .build(
                    new JcaContentSignerBuilder(signature)
                        .setProvider(provider)
                        .build(keys.getPrivate())));
    String key = pem(keys.getPrivate());
    assertThat(key).startsWith("-----BEGIN " + block);

    CertificateBundle given =
        CertificateBundle.read(Map.of("tls.crt", base64(certificate), "tls.key", base64(key)));
    given.require(CertificateUsage.PEER, Instant.EPOCH);
    assertThat(new String(Base64.getDecoder().decode(given.data().get("tls.key")), UTF_8))
        .startsWith("-----BEGIN PRIVATE KEY");
    assertThat(CertificateBundle.read(given.data())).isEqualTo(given);
  }

  private static String pem(Object object) throws Exception {
    StringWriter text = new StringWriter();
    try (JcaPEMWriter writer = new JcaPEMWriter(text)) {
      writer.writeObject(object);
    }
    return text.toString();
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }
}
