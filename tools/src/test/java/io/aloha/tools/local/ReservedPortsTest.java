package io.aloha.tools.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import org.junit.jupiter.api.Test;

class ReservedPortsTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  /** A refusal is how the other nodes learn at once that one has died. */
  @Test
  void aHeldPortRefusesCallersBetweenTheLivesOfItsServer() throws IOException {
    try (ReservedPorts ports = new ReservedPorts()) {
      int port = ports.any();
      for (int run = 0; run < 2; run++) {
        try (ServerSocket server = new ServerSocket(port, 1, LOOPBACK);
            Socket caller = new Socket(LOOPBACK, server.getLocalPort())) {
          assertThat(caller.isConnected()).isTrue();
          assertThat(ports.take(port)).isFalse();
        }
        assertThatThrownBy(() -> new Socket(LOOPBACK, port).close())
            .isInstanceOf(ConnectException.class);
      }
    }
  }
}
