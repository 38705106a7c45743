package io.aloha.server.resp;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.session.login.Logins;
import io.aloha.engine.session.login.PasswordSet;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdministratorTest extends RespServerFixture {
  private static final List<String> ADMINISTRATIVE =
      List.of(
          "FLUSHALL",
          "flushdb ASYNC",
          "ALOHA.RECOVER 0 FORCE",
          "ALOHA.KEEP be-0-1 FORCE",
          "ALOHA.HOLD a 1",
          "ALOHA.EXPORT 1 0",
          "ALOHA.CHANGES 1",
          "ALOHA.RESTORE BEGIN 1",
          "ALOHA.RESTORE END",
          "FUNCTION FLUSH",
          "CONFIG SET slowlog-max-len 1",
          "CONFIG RESETSTAT",
          "CLIENT LIST",
          "SLOWLOG GET",
          "SLOWLOG RESET");

  private volatile PasswordSet clients = PasswordSet.of(List.of("sesame"));

  @Test
  void clientCannotAdministerAloneInABlockOrUnderAToken() throws IOException {
    Wire wire = serve().send("AUTH sesame\r\n").expect("+OK\r\n");
    for (String command : ADMINISTRATIVE) {
      assertThat(wire.send(command + "\r\n").line()).startsWith("-NOPERM");
      assertThat(wire.send("ALOHA.ONCE t\r\n" + command + "\r\n").expect("+OK\r\n").line())
          .startsWith("-NOPERM");
      wire.send("MULTI\r\nSET a 1\r\n" + command + "\r\nEXEC\r\n").expect("+OK\r\n+QUEUED\r\n");
      assertThat(wire.line()).startsWith("-NOPERM");
      assertThat(wire.line()).startsWith("-EXECABORT");
    }
    assertThat(database.submitted).isZero();
  }

  @Test
  void eachPasswordOpensOnlyItsOwnUser() throws IOException {
    Wire wire = serve();
    for (String wrong : List.of("root", "default root", "admin sesame", "Admin root", "x sesame")) {
      assertThat(wire.send("AUTH " + wrong + "\r\n").line()).startsWith("-WRONGPASS");
    }
    wire.send("AUTH admin root\r\nSET a 1\r\nFLUSHALL\r\nDBSIZE\r\n")
        .expect("+OK\r\n+OK\r\n+OK\r\n:0\r\n");
    assertThat(wire.send("CLIENT INFO\r\n").readBulk()).contains(" user=admin ");
    assertThat(wire.send("AUTH sesame\r\nFLUSHALL\r\n").expect("+OK\r\n").line())
        .startsWith("-NOPERM");
    assertThat(connect().send("HELLO 2 AUTH admin root\r\nFLUSHALL\r\nQUIT\r\n").untilClosed())
        .endsWith("*0\r\n+OK\r\n+OK\r\n");
  }

  @Test
  void openClusterStillGuardsItsAdministration() throws IOException {
    clients = PasswordSet.NONE;
    Wire wire =
        serve().send("SET a 1\r\nAUTH default x\r\nAUTH admin x\r\n").expect("+OK\r\n+OK\r\n");
    assertThat(wire.line()).startsWith("-WRONGPASS");
    assertThat(wire.send("FLUSHALL\r\n").line()).startsWith("-NOPERM");
    wire.send("AUTH admin root\r\nRESET\r\nFLUSHALL\r\n").expect("+OK\r\n+RESET\r\n-NOPERM");
  }

  @Test
  void newPasswordLeavesOpenConnectionsAlone() throws IOException {
    Wire wire = serve().send("AUTH sesame\r\n").expect("+OK\r\n");
    clients = PasswordSet.of(List.of("barley", "sesame"));
    connect().send("AUTH barley\r\nAUTH sesame\r\n").expect("+OK\r\n+OK\r\n");
    clients = PasswordSet.of(List.of("barley"));
    connect().send("AUTH sesame\r\n").expect("-WRONGPASS");
    wire.send("INCR a\r\n").expect(":1\r\n");
  }

  @Test
  void guessingEndsTheConnection() throws IOException {
    assertThat(serve().send("AUTH guess\r\n".repeat(40) + "AUTH sesame\r\n").untilClosed().lines())
        .hasSize(16)
        .allMatch(line -> line.startsWith("-WRONGPASS"));
  }

  private Wire serve() throws IOException {
    PasswordSet admin = PasswordSet.of(List.of("root"));
    listen(new Logins(() -> clients, () -> admin), null, 1L << 30, Duration.ofMinutes(5));
    return connect();
  }
}
