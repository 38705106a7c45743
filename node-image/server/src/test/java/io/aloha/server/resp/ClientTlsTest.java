package io.aloha.server.resp;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aloha.engine.session.login.Logins;
import io.aloha.engine.session.login.PasswordSet;
import io.aloha.server.RecordedEvents;
import io.aloha.server.security.TestCa;
import io.aloha.server.security.TestSockets;
import io.aloha.server.security.TlsFolder;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientTlsTest extends RespServerFixture {
  private static final TestCa CA = new TestCa();
  private static final Logins SESAME =
      new Logins(() -> PasswordSet.of(List.of("sesame")), () -> PasswordSet.NONE);

  @AutoClose private final TestSockets testSockets = new TestSockets();
  private final RecordedEvents events = new RecordedEvents();
  @TempDir private Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
  void largePipelineMayFollowTheHandshakeAtOnce(String protocol) throws IOException {
    serve(SESAME, Duration.ofMinutes(5));
    String value = "v".repeat(2 << 20);
    Wire wire =
        call(protocol).send("AUTH sesame\r\n" + command("SET", "a", value) + "GET a\r\nQUIT\r\n");
    assertThat(wire.untilClosed()).isEqualTo("+OK\r\n+OK\r\n" + bulk(value) + "+OK\r\n");
    assertThat(events.lines).isEmpty();
  }

  @Test
  void plainTextIsToldWhyAndItsPasswordIsNotLogged() throws IOException {
    serve(SESAME, Duration.ofMinutes(5));
    assertThat(connect().send("AUTH sesame\r\nSET a 1\r\n").line())
        .isEqualTo("-ERR this port speaks only TLS");
    assertThat(database.submitted).isZero();
    assertThat(events.lines)
        .containsExactly("WARN TLS with a caller at 127.0.0.1 failed: it does not speak TLS");
  }

  @Test
  void clientThatEndsItsOutputStillGetsItsReplies() throws IOException {
    serve(Logins.OPEN, Duration.ofMinutes(5));
    database.holding = true;
    Wire wire = call("TLSv1.3").send("INCR a\r\n");
    wire.socket().shutdownOutput();
    await().atMost(Duration.ofMinutes(1)).until(() -> database.submitted == 1);
    database.holding = false;
    flush();
    assertThat(wire.untilClosed()).isEqualTo(":1\r\n");
  }

  @Test
  void onlyThoseWhoNeverAuthenticateRunOutOfTime() throws IOException {
    serve(SESAME, Duration.ofSeconds(3));
    Wire member = call("TLSv1.3").send("AUTH sesame\r\n").expect("+OK\r\n");
    Socket mute = testSockets.plain(port);
    Wire idle = call("TLSv1.3").send("PING\r\n").expect("-NOAUTH Authentication required.\r\n");
    TestSockets.assertDropped(mute, new byte[0]);
    TestSockets.assertDropped(idle.socket(), new byte[0]);
    assertThat(member.send("INFO stats\r\n").readBulk())
        .contains("aloha_dropped_unauthenticated:2\r\n");
  }

  @Test
  void unauthenticatedClientThatOnlyWritesIsCutOff() throws IOException {
    serve(SESAME, Duration.ofSeconds(3));
    byte[] pings = "PING\r\n".repeat(2000).getBytes(US_ASCII);
    assertThat(TestSockets.flood(call("TLSv1.3").socket(), pings, 1L << 30)).isLessThan(64 << 20);
  }

  @Test
  void secondHandshakeOnAConnectionIsRefused() throws IOException {
    serve(Logins.OPEN, Duration.ofMinutes(5));
    Wire wire = call("TLSv1.2").send("PING\r\n").expect("+PONG\r\n");
    ((SSLSocket) wire.socket()).startHandshake();
    TestSockets.assertDropped(wire.socket(), "PING\r\n".getBytes(US_ASCII));
  }

  @Test
  void closingDoesNotWaitForAHandshake() throws IOException {
    serve(Logins.OPEN, Duration.ofMinutes(5));
    Socket mute = testSockets.plain(port);
    Wire idle = call("TLSv1.3").send("PING\r\n").expect("+PONG\r\n");
    server.close().await();
    TestSockets.assertDropped(mute, new byte[0]);
    assertThat(idle.untilClosed()).isEmpty();
  }

  private void serve(Logins logins, Duration deadline) throws IOException {
    TlsFolder tls = TlsFolder.forClients(CA.issue().mount(folder, ""), events);
    tls.warmUp();
    listen(logins, tls, 1L << 30, deadline);
  }

  private Wire call(String protocol) throws IOException {
    Socket socket = testSockets.tls(CA.anonymous(), protocol, port);
    return new Wire(socket, new BufferedInputStream(socket.getInputStream()));
  }
}
