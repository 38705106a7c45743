package io.aloha.operator.pki;

import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.List;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.KeyPurposeId;

/** What a certificate is for. */
public enum CertificateUsage {
  /** Both ends of a connection between nodes. */
  PEER,
  /** A front end toward its clients. */
  SERVER;

  ExtendedKeyUsage extension() {
    return new ExtendedKeyUsage(purposes().toArray(KeyPurposeId[]::new));
  }

  /** In cert-manager's words. */
  String needs() {
    return this == PEER ? "'server auth' or 'client auth'; it needs both" : "'server auth'";
  }

  boolean isAllowedBy(X509Certificate certificate) {
    try {
      List<String> allowed = certificate.getExtendedKeyUsage();
      return allowed == null
          || allowed.contains(KeyPurposeId.anyExtendedKeyUsage.getId())
          || purposes().stream().allMatch(purpose -> allowed.contains(purpose.getId()));
    } catch (CertificateParsingException malformed) {
      return false;
    }
  }

  private List<KeyPurposeId> purposes() {
    return this == PEER
        ? List.of(KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth)
        : List.of(KeyPurposeId.id_kp_serverAuth);
  }
}
