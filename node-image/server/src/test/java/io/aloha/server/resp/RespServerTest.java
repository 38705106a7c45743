package io.aloha.server.resp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.commands.transaction.TransactionFailure;
import io.aloha.engine.host.NodeStatus;
import io.vertx.core.Future;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.ConnectException;
import java.util.List;
import org.junit.jupiter.api.Test;

class RespServerTest extends RespServerFixture {
  @Test
  void repliesKeepRequestOrderThoughOutcomesDoNot() throws IOException {
    StringBuilder expected = new StringBuilder();
    for (int i = 1; i <= 5000; i++) {
      expected.append(":").append(i).append("\r\n+PONG\r\n");
    }
    start().send((command("INCR", "n") + "ping\r\n").repeat(5000)).expect(expected.toString());
  }

  @Test
  void blockIsOneTransactionThatSeesItsOwnWrites() throws IOException {
    start()
        .send("MULTI\r\nMSET a 1 b x\r\nINCR a\r\nINCR b\r\nPING\r\nMGET a c\r\nEXEC\r\n")
        .expect("+OK\r\n" + "+QUEUED\r\n".repeat(5) + "*5\r\n+OK\r\n:2\r\n")
        .expect(
            "-ERR value is not an integer or out of range\r\n+PONG\r\n*2\r\n$1\r\n2\r\n$-1\r\n");
    assertThat(database.submitted).isEqualTo(1);
  }

  @Test
  void helloChangesOnlyTheRepliesBehindIt() throws IOException {
    Wire wire = start().send("GET a\r\nHELLO 3\r\nGET a\r\nCONFIG GET save\r\nQUIT\r\nPING\r\n");
    assertThat(wire.untilClosed())
        .startsWith("$-1\r\n%7\r\n")
        .contains("$5\r\nproto\r\n:3\r\n$2\r\nid\r\n:1\r\n")
        .endsWith("*0\r\n_\r\n%1\r\n$4\r\nsave\r\n$0\r\n\r\n+OK\r\n");
  }

  @Test
  void onlyTheRightPasswordOpensTheDatabase() throws IOException {
    Wire wire = start("sesame", 1L << 30);
    wire.send("GET a\r\nALOHA.STATUS\r\n").expect("-NOAUTH Authentication required.\r\n".repeat(2));
    assertThat(wire.send("HELLO 3\r\n").line()).startsWith("-NOAUTH HELLO");
    for (String wrong : List.of("sesam", "sesame1", "\"\"", "admin sesame")) {
      assertThat(wire.send("AUTH " + wrong + "\r\n").line()).startsWith("-WRONGPASS");
    }
    wire.send("AUTH sesame\r\n" + command("SET", "a", "x".repeat(20_000))).expect("+OK\r\n+OK\r\n");
    wire.send("RESET\r\nGET a\r\n").expect("+RESET\r\n-NOAUTH");
    connect().send("HELLO 3 AUTH default sesame\r\n").expect("%7\r\n");
  }

  @Test
  void unauthenticatedClientCannotAnnounceALargeRequest() throws IOException {
    assertThat(start("sesame", 1L << 30).send("*11\r\n").untilClosed())
        .isEqualTo("-ERR Protocol error: unauthenticated multibulk length\r\n");
    assertThat(connect().send("*1\r\n$16385\r\n").untilClosed())
        .isEqualTo("-ERR Protocol error: unauthenticated bulk length\r\n");
  }

  @Test
  void malformedInputEndsOnlyItsOwnConnectionAfterEarlierReplies() throws IOException {
    Wire other = start().send("*2\r\n$3\r\nGET\r\n$1");
    assertThat(connect().send("SET a 1\r\n*1\r\n:5\r\nSET a 2\r\n").untilClosed())
        .isEqualTo("+OK\r\n-ERR Protocol error: expected '$', got ':'\r\n");
    other.send("\r\na\r\n").expect(bulk("1"));
  }

  @Test
  void quotedInputCannotForgeAReply() throws IOException {
    start()
        .send(command("x\r\n+OK", "\n") + "PING\r\n")
        .expect("-ERR unknown command 'x  +OK', with args beginning with: ' ' \r\n+PONG\r\n");
  }

  @Test
  void bodyOfAnHttpRequestDoesNotRun() throws IOException {
    start().send("POST / HTTP/1.1\r\nHost: localhost\r\n\r\nSET a 1\r\n").untilClosed();
    assertThat(database.submitted).isZero();
  }

  @Test
  void clientThatClosesItsOutputStillGetsItsReplies() throws IOException {
    database.holding = true;
    Wire wire = start().send("INCR a\r\nINCR a\r\nINCR");
    wire.socket().shutdownOutput();
    await().until(() -> database.submitted == 2);
    database.holding = false;
    flush();
    assertThat(wire.untilClosed()).isEqualTo(":1\r\n:2\r\n");
  }

  @Test
  void failureIsTheWholeReplyToABlock() throws IOException {
    database.failure = TransactionFailure.CLUSTER_DOWN;
    start()
        .send("MULTI\r\nINCR a\r\nEXEC\r\nPING\r\n")
        .expect("+OK\r\n+QUEUED\r\n-" + TransactionFailure.CLUSTER_DOWN.error() + "\r\n+PONG\r\n");
  }

  @Test
  void closingAnswersWhatWasReadAndAcceptsNoMore() throws IOException {
    database.holding = true;
    Wire busy = start().send("INCR a\r\n");
    Wire idle = connect().send("PING\r\n").expect("+PONG\r\n");
    await().until(() -> database.submitted == 1);
    Future<Void> closed = server.close();
    assertThat(idle.untilClosed()).isEmpty();
    database.holding = false;
    flush();
    assertThat(busy.untilClosed()).isEqualTo(":1\r\n");
    closed.await();
    assertThatThrownBy(this::connect).isInstanceOf(ConnectException.class);
  }

  @Test
  void closingCallsTheOutcomeUnknownIfTheDatabaseStaysSilent() throws IOException {
    database.holding = true;
    Wire wire = start().send("INCR a\r\nPING\r\n");
    await().until(() -> database.submitted == 1);
    server.close().await();
    assertThat(wire.untilClosed())
        .isEqualTo("-" + TransactionFailure.UNKNOWN.error() + "\r\n+PONG\r\n");
  }

  @Test
  void statusDescribesTheMembership() throws IOException {
    Wire wire = start();
    assertThat(wire.send("ALOHA.STATUS\r\n").readBulk())
        .isEqualTo(
            """
            {"version":0,"ready":false,"detail":"no \\"membership\\" yet","cause":"",\
            "history":"","restoring":false,"level":0,"reachableLevel":null,"heldBackBy":[],\
            "divergences":[],"nodes":[]}\
            """);
    List<Member> members =
        List.of(
            new Member("c-fe-0", Component.FRONTEND, -1, Role.PRIMARY, "h:1", 1, 1),
            new Member("c-fe-1", Component.FRONTEND, -1, Role.PRIMARY, "h:2", 1, 2),
            new Member("c-be-0-0", Component.BACKEND, 0, Role.JOINING, "h:3", 1, 3));
    status =
        new NodeStatus(
            new Membership(7, 1, 1, "why", null, SlotMap.even(1), members), true, true, "");
    assertThat(new JsonObject(wire.send("ALOHA.STATUS\r\n").readBulk()))
        .isEqualTo(
            new JsonObject(
                """
                {"version":7,"ready":true,"detail":"","cause":"why",
                "history":"0000000000000001-1","restoring":false,
                "level":1,"reachableLevel":null,"heldBackBy":[],"divergences":[],"nodes":[
                {"name":"c-fe-0","component":"frontend","partition":null,"role":"primary",
                 "address":"h:1","backup":"c-fe-1","pid":42},
                {"name":"c-fe-1","component":"frontend","partition":null,"role":"primary",
                 "address":"h:2","backup":"c-fe-0"},
                {"name":"c-be-0-0","component":"backend","partition":0,"role":"learner",
                 "address":"h:3","backup":null}]}
                """));
  }

  @Test
  void recoverGivesTheVerdict() throws IOException {
    start()
        .send(
            "ALOHA.RECOVER 0\r\nALOHA.RECOVER 0 force\r\nALOHA.RECOVER 1\r\nALOHA.RECOVER 0 x\r\n")
        .expect(bulk("forced:\r\nfalse") + bulk("forced:\r\ntrue"))
        .expect("-ERR forced:  false\r\n-ERR syntax error\r\n");
  }
}
