package io.aloha.chaos.backup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.local.ReservedPorts;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.awaitility.Awaitility;

/** S3Proxy in a process of its own, with one bucket in a folder. It checks signatures. */
public final class S3Server implements AutoCloseable {
  public static final String BUCKET = "backups";
  public static final String ACCESS_KEY = "test-access-key";
  public static final String SECRET_KEY = "test-secret-key";
  public static final String REGION = "us-east-1";

  /** The build copies the server and its libraries here, apart from the tests' class path. */
  private static final Path JARS =
      Path.of(System.getProperty("aloha.root"), "chaos-tests", "s3-server", "target", "lib");

  private static final Pattern STARTED = Pattern.compile("Started \\S*Server@");

  /** Left to itself, the server logs every byte. */
  private static final String LOGGING =
      """
      <configuration>
        <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
          <encoder><pattern>%date %level %message%n</pattern></encoder>
        </appender>
        <root level="info"><appender-ref ref="out"/></root>
      </configuration>
      """;

  private final Path folder;
  private final URI endpoint;
  private final Process process;

  /** Listens on a free loopback port. */
  public static S3Server start(Path folder) {
    try (ReservedPorts ports = new ReservedPorts()) {
      return start(folder, List.of(), FrontEndEndpoint.LOOPBACK, ports.anyRun(1));
    }
  }

  /**
   * Returns once the server listens. A folder may be used again, and keeps its objects.
   *
   * @param commandPrefix goes before {@code java}, for example to enter a network namespace
   */
  public static S3Server start(Path folder, List<String> commandPrefix, String address, int port) {
    S3Server server;
    try {
      server = new S3Server(folder, commandPrefix, URI.create("http://" + address + ":" + port));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try {
      Awaitility.await("the S3 server in " + folder)
          .atMost(Duration.ofMinutes(3))
          .failFast("the S3 server ended; see " + server.log(), () -> !server.process.isAlive())
          .until(() -> STARTED.matcher(Files.readString(server.log(), ISO_8859_1)).find());
      return server;
    } catch (RuntimeException e) {
      server.close();
      throw e;
    }
  }

  private S3Server(Path folder, List<String> commandPrefix, URI endpoint) throws IOException {
    this.folder = folder.toAbsolutePath();
    this.endpoint = endpoint;
    Files.createDirectories(file(""));
    Path settings = this.folder.resolve("s3proxy.properties");
    Files.writeString(
        settings,
        """
        s3proxy.endpoint=%s
        s3proxy.authorization=aws-v2-or-v4
        s3proxy.identity=%s
        s3proxy.credential=%s
        jclouds.provider=filesystem-nio2
        jclouds.filesystem.basedir=%s
        """
            .formatted(endpoint, ACCESS_KEY, SECRET_KEY, this.folder.resolve("objects")));
    List<String> command = new ArrayList<>(commandPrefix);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx256m"));
    Path logging = Files.writeString(this.folder.resolve("logback.xml"), LOGGING);
    command.add("-Dlogback.configurationFile=" + logging);
    command.addAll(
        List.of("-cp", JARS.normalize() + File.separator + "*", "org.gaul.s3proxy.Main"));
    command.addAll(List.of("--properties", settings.toString()));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(environment());
    process = builder.redirectErrorStream(true).redirectOutput(log().toFile()).start();
  }

  public URI endpoint() {
    return endpoint;
  }

  /** What a client needs, so that its SDK asks nobody else for credentials or a region. */
  public Map<String, String> environment() {
    return Map.of(
        "AWS_ACCESS_KEY_ID", ACCESS_KEY,
        "AWS_SECRET_ACCESS_KEY", SECRET_KEY,
        "AWS_REGION", REGION,
        "AWS_EC2_METADATA_DISABLED", "true");
  }

  /** Where an object of the bucket is kept. */
  public Path file(String key) {
    return folder.resolve("objects").resolve(BUCKET).resolve(key);
  }

  private Path log() {
    return folder.resolve("s3proxy.log");
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
