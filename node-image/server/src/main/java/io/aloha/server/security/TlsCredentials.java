package io.aloha.server.security;

import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** What a node shows in a handshake, and whom it trusts. */
record TlsCredentials(
    SSLContext context, CertificateAuthorities authorities, Instant notBefore, Instant notAfter) {
  private static final char[] NO_PASSWORD = {};
  private static final int MAX_CACHED_SESSIONS = 256;

  /** What JSSE calls the key exchange of TLS 1.3. */
  private static final String ANY_EXCHANGE = "UNKNOWN";

  /**
   * Reads tls.crt, tls.key and, for mutual TLS, ca.crt. A certificate that is out of date is taken
   * only for want of a better one.
   */
  static TlsCredentials parse(List<FileSnapshot> files, @Nullable TlsCredentials inUse) {
    FileSnapshot certificate = files.get(0);
    List<X509Certificate> chain = PemReader.certificates(certificate);
    PrivateKey key = PemReader.key(files.get(1), chain.get(0).getPublicKey());
    boolean mutual = files.size() > 2;
    CertificateAuthorities authorities =
        CertificateAuthorities.of(
            mutual ? PemReader.certificates(files.get(2)) : chain.subList(0, 1));
    SSLContext context = authorities.context(keys(key, chain));
    context.getServerSessionContext().setSessionCacheSize(MAX_CACHED_SESSIONS);
    TlsCredentials read =
        new TlsCredentials(
            context,
            authorities,
            Collections.max(chain.stream().map(it -> it.getNotBefore().toInstant()).toList()),
            Collections.min(chain.stream().map(it -> it.getNotAfter().toInstant()).toList()));
    String untimely = read.untimely();
    if (!untimely.isEmpty() && inUse != null && inUse.untimely().isEmpty()) {
      throw certificate.wrong(untimely);
    }
    if (untimely.isEmpty() && mutual) {
      try {
        read.check(chain.toArray(X509Certificate[]::new));
      } catch (CertificateException e) {
        throw certificate.wrong(
            String.valueOf(e.getMessage()).contains("usage")
                ? "must allow digital signatures, and both server and client authentication"
                : "is not from a CA in " + files.get(2).path());
      }
    }
    return read;
  }

  /** Why the certificate is not valid now, or empty. */
  String untimely() {
    Instant now = Instant.now();
    if (now.isAfter(notAfter)) {
      return "expired at " + notAfter;
    }
    return now.isBefore(notBefore) ? "is not valid before " + notBefore : "";
  }

  /** Passes a chain that is fit for a node, which both calls and is called. */
  void check(X509Certificate[] chain) throws CertificateException {
    authorities.judge().checkClientTrusted(chain, ANY_EXCHANGE);
    authorities.judge().checkServerTrusted(chain, ANY_EXCHANGE);
  }

  static KeyManager[] keys(PrivateKey key, List<X509Certificate> chain) {
    try {
      KeyStore store = CertificateAuthorities.emptyStore();
      store.setKeyEntry("node", key, NO_PASSWORD, chain.toArray(X509Certificate[]::new));
      KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
      factory.init(store, NO_PASSWORD);
      return factory.getKeyManagers();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK cannot hold a private key", e);
    }
  }
}
