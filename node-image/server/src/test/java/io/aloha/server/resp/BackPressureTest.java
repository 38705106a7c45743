package io.aloha.server.resp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aloha.commands.definition.RequestLimits;
import io.aloha.store.Store;
import java.io.IOException;
import java.net.SocketException;
import org.junit.jupiter.api.Test;

class BackPressureTest extends RespServerFixture {
  @Test
  void saturatedDatabaseHoldsWritesButNotPings() throws IOException {
    database.saturated = true;
    Wire writer = start().send("PING\r\nINCR a\r\nPING\r\n").expect("+PONG\r\n");
    roundTrips(connect());
    assertThat(database.submitted).isZero();
    database.saturated = false;
    flush();
    writer.expect(":1\r\n+PONG\r\n");
  }

  @Test
  void connectionWithManyUnansweredCommandsWaits() throws IOException {
    database.holding = true;
    Wire wire = start().send("SET a 1\r\n".repeat(1000));
    await().until(() -> database.submitted > 0);
    roundTrips(connect());
    assertThat(database.submitted).isLessThan(100);
    database.holding = false;
    flush();
    wire.expect("+OK\r\n".repeat(1000));
  }

  @Test
  void clientThatDoesNotReadIsPausedAndLosesNothing() throws IOException {
    String value = "v".repeat(100_000);
    Wire wire = start(null, 100 << 20).send(command("SET", "a", value)).expect("+OK\r\n");
    wire.send("GET a\r\n".repeat(2000));
    await().until(() -> database.submitted > 200);
    roundTrips(connect());
    assertThat(database.submitted).isLessThan(1000);
    for (int i = 0; i < 2000; i++) {
      wire.expect(bulk(value));
    }
  }

  @Test
  void unauthenticatedClientThatDoesNotReadIsClosed() throws IOException {
    Wire wire = start("sesame", 1L << 30);
    String requests = "PING\r\n".repeat(10_000);
    assertThatThrownBy(
            () -> {
              for (int i = 0; i < 10_000; i++) {
                wire.send(requests);
              }
            })
        .isInstanceOf(SocketException.class);
  }

  @Test
  void valueAtTheLimitIsKeptAndALongerOneRefusedBeforeItIsSent() throws IOException {
    String value = "v".repeat(Store.MAX_VALUE_BYTES);
    Wire wire = start().send(command("SET", "a", value)).expect("+OK\r\n");
    wire.send("MULTI\r\nDEL a\r\n*3\r\n$3\r\nSET\r\n$1\r\na\r\n$" + (value.length() + 1) + "\r\n");
    wire.expect("+OK\r\n+QUEUED\r\n-" + RequestLimits.VALUE_TOO_LONG + "\r\n");
    assertThat(wire.send(value).send("v\r\nEXEC\r\n").line()).startsWith("-EXECABORT");
    assertThat(wire.send("APPEND a v\r\n").line()).startsWith("-ERR string exceeds maximum");
    assertThat(wire.send("GET a\r\n").readBulk().equals(value)).isTrue();
  }

  @Test
  void halfSentRequestsShareABoundedMemory() throws IOException {
    String request = command("SET", "a", "v".repeat(3 << 20));
    Wire first = start(null, 24 << 20);
    first
        .send(command("SET", "b", "v".repeat(5 << 20)))
        .expect("-" + RequestLimits.NO_MEMORY + "\r\n");
    first.send("MULTI\r\n" + request).expect("+OK\r\n+QUEUED\r\n");
    Wire second = connect().send(request).expect("-" + RequestLimits.NO_MEMORY + "\r\n");
    second.send("SET small 1\r\n").expect("+OK\r\n");
    first.send("QUIT\r\n").untilClosed();
    first.socket().close();
    await().until(() -> second.send(request).line().equals("+OK"));
  }

  /** Gives the server many turns in which it could have done what it must not. */
  private static void roundTrips(Wire wire) throws IOException {
    for (int i = 0; i < 200; i++) {
      wire.send("PING\r\n").expect("+PONG\r\n");
    }
  }
}
