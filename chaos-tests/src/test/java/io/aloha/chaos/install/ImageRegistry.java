package io.aloha.chaos.install;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.chaos.process.FinishedProgram;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Base64;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;

/** Debian's {@code docker-registry} on loopback, with a certificate of its own and a password. */
final class ImageRegistry implements AutoCloseable {
  private static final String LOGIN =
      Base64.getEncoder().encodeToString("builder:open-sesame".getBytes(UTF_8));

  /** The same login, as bcrypt hashes it. */
  private static final String USERS =
      "builder:$2b$04$2U0Ii2DUmPP9H.1Fym432uQKLotUhp4O1LqQ2rp.tu96KZX9Epe6a\n";

  private static final String SETTINGS =
      """
      version: 0.1
      storage: {filesystem: {rootdirectory: stored}}
      http: {addr: '%s', tls: {certificate: tls.crt, key: tls.key}}
      auth: {htpasswd: {realm: test, path: users}}
      """;
  private static final String CERTIFY =
      """
      openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=registry \
        -addext subjectAltName=IP:127.0.0.1 -keyout tls.key -out tls.crt\
      """;

  private final ReservedPorts ports = new ReservedPorts();
  final String host = "127.0.0.1:" + ports.anyRun(1);
  private final SSLSocketFactory sockets;
  private final Process process;

  ImageRegistry(Path folder) throws IOException, GeneralSecurityException {
    Files.createDirectories(folder);
    FinishedProgram.run(new ProcessBuilder("sh", "-c", CERTIFY).directory(folder.toFile()))
        .succeeded();
    sockets = trusting(folder.resolve("tls.crt"));
    Files.writeString(folder.resolve("users"), USERS);
    Files.writeString(folder.resolve("settings.yaml"), SETTINGS.formatted(host));
    process =
        new ProcessBuilder("docker-registry", "serve", "settings.yaml")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
  }

  /** Waits until it serves, and leaves in a folder what {@code docker login} would. */
  void logIn(Path dockerConfig) throws IOException {
    await().atMost(Duration.ofMinutes(1)).ignoreExceptions().until(() -> json("").isObject());
    Files.writeString(
        dockerConfig.resolve("config.json"),
        "{\"auths\": {\"%s\": {\"auth\": \"%s\"}}}".formatted(host, LOGIN));
  }

  JsonNode json(String path) throws IOException {
    try (InputStream body = open(path)) {
      return new ObjectMapper().readTree(body);
    }
  }

  InputStream open(String path) throws IOException {
    HttpsURLConnection request =
        (HttpsURLConnection)
            URI.create("https://" + host + "/v2/" + path).toURL().openConnection(Proxy.NO_PROXY);
    request.setSSLSocketFactory(sockets);
    request.setRequestProperty("Authorization", "Basic " + LOGIN);
    request.setRequestProperty("Accept", "application/vnd.docker.distribution.manifest.v2+json");
    return request.getInputStream();
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    ports.close();
  }

  private static SSLSocketFactory trusting(Path certificate)
      throws IOException, GeneralSecurityException {
    KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
    trusted.load(null, null);
    try (InputStream pem = Files.newInputStream(certificate)) {
      trusted.setCertificateEntry(
          "registry", CertificateFactory.getInstance("X.509").generateCertificate(pem));
    }
    TrustManagerFactory managers = TrustManagerFactory.getInstance("PKIX");
    managers.init(trusted);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, managers.getTrustManagers(), null);
    return context.getSocketFactory();
  }
}
