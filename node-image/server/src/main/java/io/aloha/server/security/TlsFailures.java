package io.aloha.server.security;

import io.netty.handler.ssl.NotSslRecordException;
import java.security.cert.CertificateException;
import java.security.cert.CertificateExpiredException;
import java.security.cert.CertificateNotYetValidException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Puts a failed handshake into words, which never quote what the other side sent. */
public final class TlsFailures {
  static final String NOT_TLS = "it does not speak TLS";

  private static final String ALERT = "Received fatal alert: ";
  private static final int MAX_CAUSES = 16;

  private TlsFailures() {}

  public static String explain(Throwable failure) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES).toList();
    String text = String.valueOf(causes.get(causes.size() - 1).getMessage());
    if (has(causes, NotSslRecordException.class) || text.contains("unrecognized SSL message")) {
      return NOT_TLS;
    } else if (has(causes, CertificateExpiredException.class)) {
      return "its certificate has expired";
    } else if (has(causes, CertificateNotYetValidException.class)) {
      return "its certificate is not valid yet; check the clocks";
    } else if (text.startsWith("No subject alternative") || text.startsWith("No name matching")) {
      return "its certificate is for another name";
    } else if (text.contains("key usage")) {
      return "its certificate is not meant for this use";
    } else if (has(causes, CertificateException.class)) {
      return "its certificate is not from a trusted CA";
    } else if (text.contains("Empty client certificate chain")) {
      return "it showed no certificate from a trusted CA";
    } else if (text.contains(ALERT)) {
      return "it refused (" + text.substring(text.indexOf(ALERT) + ALERT.length()) + ")";
    } else if (text.contains("protocol") || text.contains("no cipher suites in common")) {
      return "it offers no version or cipher that is allowed here";
    }
    return "it broke off, or sent something that is not valid TLS";
  }

  private static boolean has(List<Throwable> causes, Class<? extends Throwable> kind) {
    return causes.stream().anyMatch(kind::isInstance);
  }
}
