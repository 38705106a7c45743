package io.aloha.server.security;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;

/** A test's sockets to a port on loopback. */
public final class TestSockets implements AutoCloseable {
  private final List<Socket> sockets = new ArrayList<>();

  public Socket plain(int port) throws IOException {
    return from(1, port);
  }

  /** Calls from 127.0.0.{@code host}. */
  public Socket from(int host, int port) throws IOException {
    InetAddress local = InetAddress.getByAddress(new byte[] {127, 0, 0, (byte) host});
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port, local, 0);
    socket.setSoTimeout(120_000);
    sockets.add(socket);
    return socket;
  }

  public SSLSocket tls(SSLContext context, String protocol, int port) throws IOException {
    SSLSocket socket =
        (SSLSocket) context.getSocketFactory().createSocket(plain(port), "127.0.0.1", port, true);
    socket.setEnabledProtocols(new String[] {protocol});
    return socket;
  }

  /** Sends the bytes, and checks that the other side ends the connection without a word. */
  public static void assertDropped(Socket socket, byte[] bytes) throws SocketTimeoutException {
    try {
      socket.getOutputStream().write(bytes);
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    } catch (SocketTimeoutException stillOpen) {
      throw stillOpen;
    } catch (IOException alertOrReset) {
      // That ends it too.
    }
  }

  /** Writes the bytes again and again, and gives how many went out before the other side closed. */
  public static long flood(Socket socket, byte[] bytes, long most) {
    long sent = 0;
    try {
      for (; sent < most; sent += bytes.length) {
        socket.getOutputStream().write(bytes);
      }
      return sent;
    } catch (IOException closed) {
      return sent;
    }
  }

  @Override
  public void close() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
