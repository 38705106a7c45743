package io.aloha.chaos.process;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;

/**
 * Stands before one node's peer port, at the address that the node advertises, so that links can be
 * cut without root. A connection carries frames one way, and its hello names the sender.
 */
final class PeerRelay implements AutoCloseable {
  /** The node binds the same port on 127.0.0.1. */
  static final String HOST = "127.0.0.2";

  private static final int MAGIC_BYTES = 4;
  private static final int BUFFER_BYTES = 64 << 10;

  private interface Work {
    void run() throws IOException, InterruptedException;
  }

  private final String node;
  private final int port;
  private final LinkTable links;
  private final ServerSocket listener = new ServerSocket();

  PeerRelay(String node, int port, LinkTable links) throws IOException {
    this.node = node;
    this.port = port;
    this.links = links;
    listener.setReuseAddress(true);
    listener.bind(new InetSocketAddress(InetAddress.getByName(HOST), port));
    fork(this::accept);
  }

  /** Its connections end with the nodes. */
  @Override
  public void close() throws IOException {
    listener.close();
  }

  private void accept() throws IOException {
    while (true) {
      Socket caller = listener.accept();
      fork(() -> serve(caller));
    }
  }

  private void serve(Socket caller) throws IOException, InterruptedException {
    try (caller;
        Socket callee = new Socket()) {
      caller.setTcpNoDelay(true);
      callee.setTcpNoDelay(true);
      DataInputStream in = new DataInputStream(caller.getInputStream());
      byte[] magic = in.readNBytes(MAGIC_BYTES);
      byte[] hello = in.readNBytes(Short.toUnsignedInt(Short.reverseBytes(in.readShort())));
      String sender = senderOf(hello);
      links.pass(sender, node, hello.length);
      try {
        callee.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      } catch (ConnectException dead) {
        caller.getOutputStream().write(refusal());
        return;
      }
      callee.getOutputStream().write(greeting(magic, hello));
      fork(() -> pump(callee, caller, sender));
      pump(caller, callee, sender);
    }
  }

  /** A cut stops the connection's answer and its end too, so the sender learns nothing. */
  private void pump(Socket from, Socket to, String sender)
      throws IOException, InterruptedException {
    byte[] buffer = new byte[BUFFER_BYTES];
    try (from;
        to) {
      try {
        for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
          links.pass(sender, node, count);
          to.getOutputStream().write(buffer, 0, count);
        }
      } finally {
        links.pass(sender, node, 0);
      }
    }
  }

  private static String senderOf(byte[] hello) {
    Decoder fields = new Decoder(hello);
    fields.u16();
    fields.u16();
    fields.text();
    return fields.text();
  }

  /**
   * The relay has already accepted the call. A node takes this as it takes a refused connection.
   */
  private static byte[] refusal() {
    return greeting("ALO!".getBytes(US_ASCII), new Encoder().u16(0).text("nothing listens").take());
  }

  private static byte[] greeting(byte[] magic, byte[] fields) {
    return ByteBuffer.allocate(magic.length + Short.BYTES + fields.length)
        .put(magic)
        .putShort(Short.reverseBytes((short) fields.length))
        .put(fields)
        .array();
  }

  private void fork(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException | MalformedException ended) {
                // Connections break all the time here, and the nodes dial again.
              }
            },
            "relay-" + node);
    thread.setDaemon(true);
    thread.start();
  }
}
