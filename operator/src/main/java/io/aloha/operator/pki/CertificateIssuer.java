package io.aloha.operator.pki;

import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** Makes certificates, each with a new P-256 key. */
public final class CertificateIssuer {
  /** A certificate starts this long before it is made, for nodes whose clocks are behind. */
  public static final Duration BACKDATING = Duration.ofMinutes(5);

  private static final SecureRandom RANDOM = new SecureRandom();

  private CertificateIssuer() {}

  /** A new CA. Its subject is unique, so that it can be trusted beside its predecessor. */
  public static CertificateBundle authority(String name, Instant now, Duration lifetime) {
    X500Principal subject = new X500Principal("CN=%s CA %08x".formatted(name, RANDOM.nextInt()));
    try {
      KeyPair keys = keys();
      X509Certificate certificate =
          finish(
              start(subject, subject, keys, now, lifetime)
                  .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
                  .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign)),
              keys.getPrivate());
      return new CertificateBundle(List.of(certificate), keys.getPrivate(), List.of(certificate));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalStateException("this JVM cannot make a CA", e);
    }
  }

  /** A certificate that trusts the CA that signs it. */
  public static CertificateBundle issue(
      CertificateBundle authority,
      String name,
      CertificateUsage usage,
      List<String> hosts,
      Instant now,
      Duration lifetime) {
    X509Certificate ca = authority.certificate();
    GeneralName[] names =
        hosts.stream()
            .map(host -> new GeneralName(GeneralName.dNSName, host))
            .toArray(GeneralName[]::new);
    try {
      KeyPair keys = keys();
      X509Certificate certificate =
          finish(
              start(
                      ca.getSubjectX500Principal(),
                      new X500Principal("CN=" + name),
                      keys,
                      now,
                      lifetime)
                  .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
                  .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature))
                  .addExtension(Extension.extendedKeyUsage, false, usage.extension())
                  .addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names))
                  .addExtension(
                      Extension.authorityKeyIdentifier,
                      false,
                      new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(ca.getPublicKey())),
              authority.key());
      return new CertificateBundle(List.of(certificate), keys.getPrivate(), List.of(ca));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalStateException("this JVM cannot make a certificate", e);
    }
  }

  private static KeyPair keys() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp256r1"), RANDOM);
    return generator.generateKeyPair();
  }

  private static X509v3CertificateBuilder start(
      X500Principal issuer, X500Principal subject, KeyPair keys, Instant now, Duration lifetime)
      throws GeneralSecurityException, IOException {
    return new JcaX509v3CertificateBuilder(
            issuer,
            new BigInteger(128, RANDOM).setBit(128),
            Date.from(now.minus(BACKDATING)),
            Date.from(now.plus(lifetime)),
            subject,
            keys.getPublic())
        .addExtension(
            Extension.subjectKeyIdentifier,
            false,
            new JcaX509ExtensionUtils().createSubjectKeyIdentifier(keys.getPublic()));
  }

  private static X509Certificate finish(X509v3CertificateBuilder certificate, PrivateKey signer)
      throws GeneralSecurityException, OperatorCreationException {
    return new JcaX509CertificateConverter()
        .getCertificate(
            certificate.build(
                new JcaContentSignerBuilder(CertificateBundle.signatureAlgorithm(signer))
                    .build(signer)));
  }
}
