package io.aloha.operator.pki;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertPathBuilder;
import java.security.cert.CertStore;
import java.security.cert.CertificateParsingException;
import java.security.cert.CollectionCertStoreParameters;
import java.security.cert.PKIXBuilderParameters;
import java.security.cert.PKIXCertPathBuilderResult;
import java.security.cert.TrustAnchor;
import java.security.cert.X509CertSelector;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x509.GeneralName;

/**
 * The content of a Secret in cert-manager's layout.
 *
 * @param chain the holder's own certificate first
 * @param trusted the CAs whose certificates the holder accepts
 */
public record CertificateBundle(
    List<X509Certificate> chain, PrivateKey key, List<X509Certificate> trusted) {
  public static final String CHAIN = "tls.crt";
  public static final String KEY = "tls.key";
  public static final String TRUSTED = "ca.crt";

  /**
   * Reads a Secret's data, whose values are in Base64. A public CA gives no {@code ca.crt}; the end
   * of the chain then stands in for it.
   */
  public static CertificateBundle read(Map<String, String> data) throws UnusableSecretException {
    List<X509Certificate> chain = PemCodec.certificates(CHAIN, text(data, CHAIN));
    CertificateBundle identity =
        new CertificateBundle(
            chain,
            PemCodec.privateKey(KEY, text(data, KEY)),
            data.getOrDefault(TRUSTED, "").isEmpty()
                ? List.of(chain.get(chain.size() - 1))
                : PemCodec.certificates(TRUSTED, text(data, TRUSTED)));
    if (!identity.keyFits()) {
      throw new UnusableSecretException(
          "has a " + KEY + " that is not the key of the first certificate in " + CHAIN);
    }
    return identity;
  }

  /** As a Secret's data. */
  public Map<String, String> data() {
    return Map.of(
        CHAIN,
        base64(PemCodec.of(chain)),
        KEY,
        base64(PemCodec.of(key)),
        TRUSTED,
        base64(trustedPem()));
  }

  public String trustedPem() {
    return PemCodec.of(trusted);
  }

  public X509Certificate certificate() {
    return chain.get(0);
  }

  public Instant start() {
    return certificate().getNotBefore().toInstant();
  }

  public Instant expiry() {
    return certificate().getNotAfter().toInstant();
  }

  public CertificateBundle trusting(List<X509Certificate> authorities) {
    return new CertificateBundle(chain, key, authorities);
  }

  /** The trusted CA to which the chain leads, if it is valid at that time. */
  public Optional<X509Certificate> anchor(Instant time) {
    if (time.isBefore(start()) || time.isAfter(expiry())) {
      return Optional.empty();
    }
    try {
      X509CertSelector target = new X509CertSelector();
      target.setCertificate(certificate());
      PKIXBuilderParameters parameters =
          new PKIXBuilderParameters(
              trusted.stream().map(ca -> new TrustAnchor(ca, null)).collect(Collectors.toSet()),
              target);
      parameters.setRevocationEnabled(false);
      parameters.setDate(Date.from(time));
      parameters.addCertStore(
          CertStore.getInstance("Collection", new CollectionCertStoreParameters(chain)));
      return Optional.of(
          ((PKIXCertPathBuilderResult) CertPathBuilder.getInstance("PKIX").build(parameters))
              .getTrustAnchor()
              .getTrustedCert());
    } catch (GeneralSecurityException noPath) {
      return Optional.empty();
    }
  }

  /** Throws unless it can be used so at that time. */
  public void require(CertificateUsage usage, Instant time) throws UnusableSecretException {
    if (time.isAfter(expiry())) {
      throw new UnusableSecretException("has a certificate that expired at " + expiry());
    }
    if (time.isBefore(start())) {
      throw new UnusableSecretException("has a certificate that is not valid before " + start());
    }
    if (anchor(time).isEmpty()) {
      throw new UnusableSecretException(
          "has a certificate that no valid chain links to a CA in " + TRUSTED);
    }
    if (!usage.isAllowedBy(certificate())) {
      throw new UnusableSecretException("has a certificate whose usages lack " + usage.needs());
    }
  }

  /** The DNS names in the certificate. */
  public List<String> hosts() {
    try {
      return Stream.ofNullable(certificate().getSubjectAlternativeNames())
          .flatMap(names -> names.stream())
          .filter(name -> name.get(0).equals(GeneralName.dNSName))
          .map(name -> name.get(1).toString())
          .toList();
    } catch (CertificateParsingException malformed) {
      return List.of();
    }
  }

  public boolean bears(String host) {
    String wildcard = host.replaceFirst("^[^.]+[.]", "*.");
    return hosts().stream()
        .anyMatch(name -> name.equalsIgnoreCase(host) || name.equalsIgnoreCase(wildcard));
  }

  /** Leaves out the key. */
  @Override
  public String toString() {
    return certificate().getSubjectX500Principal() + " until " + expiry();
  }

  private boolean keyFits() {
    try {
      Signature signature = Signature.getInstance(signatureAlgorithm(key));
      signature.initSign(key);
      signature.update((byte) 0);
      byte[] signed = signature.sign();
      signature.initVerify(certificate().getPublicKey());
      signature.update((byte) 0);
      return signature.verify(signed);
    } catch (GeneralSecurityException ofAnotherKind) {
      return false;
    }
  }

  static String signatureAlgorithm(PrivateKey key) {
    return switch (key.getAlgorithm()) {
      case "RSA" -> "SHA256withRSA";
      case "EC", "ECDSA" -> "SHA256withECDSA";
      default -> key.getAlgorithm();
    };
  }

  private static String text(Map<String, String> data, String key) throws UnusableSecretException {
    String value = data.get(key);
    if (value == null) {
      throw new UnusableSecretException("has no key " + key);
    }
    return new String(Base64.getDecoder().decode(value), ISO_8859_1);
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(ISO_8859_1));
  }
}
