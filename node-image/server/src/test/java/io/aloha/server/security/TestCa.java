package io.aloha.server.security;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1GeneralizedTime;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x509.Time;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Issues certificates for 127.0.0.1. All have one name, as a CA and its successor do. */
public final class TestCa {
  private static final X500Name NAME = new X500Name("CN=test CA");
  private static final Duration YEAR = Duration.ofDays(365);
  private static final AtomicLong SERIALS = new AtomicLong(1);

  private final KeyPair keys = keys("EC");
  public final String pem =
      sign(
          NAME,
          keys,
          Instant.now().minus(YEAR),
          Instant.now().plus(YEAR),
          Extension.basicConstraints,
          new BasicConstraints(true));

  /** A certificate and its key, in PEM. */
  public record Leaf(String certificate, String key) {
    /** Fills a folder as the kubelet does: the files are links through one link that is swapped. */
    public Path mount(Path folder, String authorities) throws IOException {
      Path next = Files.createTempDirectory(Files.createDirectories(folder), "..");
      Files.writeString(next.resolve("tls.crt"), certificate);
      Files.writeString(next.resolve("tls.key"), key);
      Files.writeString(next.resolve("ca.crt"), authorities);
      Path link = Files.createSymbolicLink(folder.resolve("..new"), next.getFileName());
      Files.move(link, folder.resolve("..data"), StandardCopyOption.ATOMIC_MOVE);
      for (String name : List.of("tls.crt", "tls.key", "ca.crt")) {
        if (!Files.isSymbolicLink(folder.resolve(name))) {
          Files.createSymbolicLink(folder.resolve(name), Path.of("..data", name));
        }
      }
      return folder;
    }
  }

  public Leaf issue() {
    return issue(keys("EC"));
  }

  public Leaf issue(KeyPair subject) {
    return issue(subject, Instant.now().minus(YEAR), Instant.now().plus(YEAR));
  }

  public Leaf expired() {
    return issue(keys("EC"), Instant.now().minus(YEAR), Instant.now().minusSeconds(60));
  }

  public Leaf issue(KeyPair subject, Instant from, Instant until) {
    GeneralNames names = new GeneralNames(new GeneralName(GeneralName.iPAddress, "127.0.0.1"));
    return leaf(subject, from, until, Extension.subjectAlternativeName, names);
  }

  public Leaf forServersOnly() {
    ExtendedKeyUsage usage = new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth);
    return leaf(
        keys("EC"),
        Instant.now().minus(YEAR),
        Instant.now().plus(YEAR),
        Extension.extendedKeyUsage,
        usage);
  }

  /** For a caller that trusts this CA and shows no certificate. */
  public SSLContext anonymous() {
    return CertificateAuthorities.of(PemReader.certificates(text(pem))).context();
  }

  /** For a caller that trusts this CA and shows that certificate, whoever issued it. */
  public SSLContext showing(Leaf leaf) {
    var chain = PemReader.certificates(text(leaf.certificate()));
    var key = PemReader.key(text(leaf.key()), chain.get(0).getPublicKey());
    return CertificateAuthorities.of(PemReader.certificates(text(pem)))
        .context(TlsCredentials.keys(key, chain));
  }

  public static KeyPair keys(String algorithm) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
      generator.initialize(algorithm.equals("RSA") ? 2048 : algorithm.equals("EC") ? 256 : 255);
      return generator.generateKeyPair();
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  static String pem(String label, byte[] bytes) {
    String body = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes);
    return "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n";
  }

  private static FileSnapshot text(String pem) {
    return new FileSnapshot(Path.of("test"), pem, "");
  }

  private Leaf leaf(
      KeyPair subject,
      Instant from,
      Instant until,
      ASN1ObjectIdentifier type,
      ASN1Encodable value) {
    return new Leaf(
        sign(new X500Name("CN=node"), subject, from, until, type, value),
        pem("PRIVATE KEY", subject.getPrivate().getEncoded()));
  }

  private String sign(
      X500Name name,
      KeyPair subject,
      Instant from,
      Instant until,
      ASN1ObjectIdentifier type,
      ASN1Encodable value) {
    try {
      return pem(
          "CERTIFICATE",
          new X509v3CertificateBuilder(
                  NAME,
                  BigInteger.valueOf(SERIALS.getAndIncrement()),
                  time(from),
                  time(until),
                  name,
                  SubjectPublicKeyInfo.getInstance(subject.getPublic().getEncoded()))
              .addExtension(type, false, value)
              .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()))
              .getEncoded());
    } catch (IOException | OperatorCreationException e) {
      throw new AssertionError(e);
    }
  }

  private static Time time(Instant moment) {
    return new Time(new ASN1GeneralizedTime(moment.toString().replaceAll("[-:T]|\\.\\d+", "")));
  }
}
