package io.aloha.server.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.host.NodeStatus;
import io.aloha.engine.session.login.Logins;
import io.aloha.engine.session.login.PasswordSet;
import io.aloha.server.security.TlsFolder;
import io.vertx.core.Context;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.internal.VertxInternal;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** A server on a loopback port, and clients that speak to it in raw bytes. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@ParameterizedClass(name = "{0} socket loops")
@ValueSource(ints = {0, 2})
abstract class RespServerFixture {
  @Parameter int socketLoops;

  final DelayingDatabase database = new DelayingDatabase();
  volatile NodeStatus status = new NodeStatus(null, false, false, "no \"membership\" yet");
  RespServer server;

  private final Vertx vertx = Vertx.vertx(new VertxOptions().setPreferNativeTransport(true));
  private final Context context = vertx.getOrCreateContext();
  private final List<Throwable> faults = new CopyOnWriteArrayList<>();
  private final List<Socket> sockets = new ArrayList<>();
  int port;

  Wire start() throws IOException {
    return start(null, 1L << 30);
  }

  Wire start(String password, long heapBytes) throws IOException {
    PasswordSet clients = password == null ? PasswordSet.NONE : PasswordSet.of(List.of(password));
    listen(
        new Logins(() -> clients, () -> PasswordSet.NONE), null, heapBytes, Duration.ofMinutes(5));
    return connect();
  }

  void listen(Logins logins, TlsFolder tls, long heapBytes, Duration authenticationDeadline) {
    context.exceptionHandler(faults::add);
    RespServer.Options options =
        new RespServer.Options(
            "127.0.0.1",
            0,
            logins,
            tls,
            name -> name.endsWith("fe-0") ? OptionalLong.of(42) : OptionalLong.empty(),
            Stream.<Context>generate(((VertxInternal) vertx)::createEventLoopContext)
                .limit(socketLoops)
                .toList());
    server =
        new RespServer(
            vertx, database, () -> status, this::flush, options, heapBytes, authenticationDeadline);
    Promise<Integer> listening = Promise.promise();
    context.runOnContext(turn -> server.listen().onComplete(listening));
    port = listening.future().await();
  }

  void flush() {
    context.runOnContext(
        turn -> {
          database.flush();
          server.afterFlush();
        });
  }

  Wire connect() throws IOException {
    Socket socket = new Socket(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
    sockets.add(socket);
    return new Wire(socket, new BufferedInputStream(socket.getInputStream()));
  }

  @AfterEach
  void stop() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
    vertx.close().await();
    assertThat(faults).isEmpty();
  }

  static String bulk(String text) {
    return "$" + text.length() + "\r\n" + text + "\r\n";
  }

  static String command(String... words) {
    StringBuilder request = new StringBuilder("*" + words.length + "\r\n");
    for (String word : words) {
      request.append(bulk(word));
    }
    return request.toString();
  }

  record Wire(Socket socket, InputStream in) {
    Wire send(String bytes) throws IOException {
      socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
      return this;
    }

    Wire expect(String bytes) throws IOException {
      assertThat(read(bytes.length())).isEqualTo(bytes);
      return this;
    }

    String read(int count) throws IOException {
      return new String(in.readNBytes(count), ISO_8859_1);
    }

    String line() throws IOException {
      StringBuilder line = new StringBuilder();
      for (int next = in.read(); next != '\n' && next >= 0; next = in.read()) {
        line.append((char) next);
      }
      return line.toString().stripTrailing();
    }

    String readBulk() throws IOException {
      String text = read(Integer.parseInt(line().substring(1)));
      expect("\r\n");
      return text;
    }

    String untilClosed() throws IOException {
      return new String(in.readAllBytes(), ISO_8859_1);
    }
  }
}
