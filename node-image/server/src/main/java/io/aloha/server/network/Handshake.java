package io.aloha.server.network;

import io.aloha.cluster.wire.Decoder;
import io.aloha.cluster.wire.Encoder;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.engine.host.Peer;
import io.aloha.server.security.TlsChannel;
import io.vertx.core.buffer.Buffer;
import org.jspecify.annotations.Nullable;

/**
 * The two messages that start a connection, and a reader for one of them. Their layout holds for
 * every protocol version; a later one may add fields at their ends.
 *
 * <p>Protocol version n is level n. A hello's newest version is the highest level that its sender
 * knows, and its oldest version is the level in force there. So a node states its level, and an
 * outdated one is kept out, with no field that the first release would not understand.
 */
final class Handshake {

  static final long TIMEOUT_MILLIS = 5_000;

  private static final int HELLO_MAGIC = 0x414C4F3F; // "ALO?"
  private static final int ANSWER_MAGIC = 0x414C4F21; // "ALO!"
  private static final int PREFIX_BYTES = Integer.BYTES + Short.BYTES;
  private static final int MAX_BYTES = 4096;

  /** What the dialer says. */
  record Hello(int oldestVersion, int newestVersion, String cluster, Peer sender, String wanted) {
    Buffer encode() {
      Encoder out = new Encoder().u16(oldestVersion).u16(newestVersion).text(cluster);
      out.text(sender.name()).i64(sender.incarnation()).text(sender.address()).text(wanted);
      return wrap(HELLO_MAGIC, out);
    }

    /** The answer of the node {@code callee}, which has that token and that level in force. */
    Answer answer(String ownCluster, Peer callee, int levelInForce) {
      int version = Math.min(newestVersion, callee.level());
      int required = Math.max(oldestVersion, levelInForce);
      if (!cluster.equals(ownCluster)) {
        return Answer.refusal("the two nodes have different --cluster tokens");
      } else if (!wanted.equals(callee.name())) {
        return Answer.refusal("the node at that address is " + callee.name());
      } else if (version < required) {
        // Both sides log this, so it names the node in place of saying "you".
        String outdated = newestVersion < required ? sender.name() : callee.name();
        return Answer.refusal(
            "the cluster is at level %d, but %s knows only level %d; upgrade that node"
                .formatted(required, outdated, version));
      }
      return new Answer(version, "");
    }
  }

  /** The protocol version that the connection will use, or 0 and the reason for a refusal. */
  record Answer(int version, String reason) {
    static Answer refusal(String reason) {
      return new Answer(0, reason);
    }

    boolean accepted() {
      return version != 0;
    }

    Buffer encode() {
      return wrap(ANSWER_MAGIC, new Encoder().u16(version).text(reason));
    }
  }

  private final Buffer received = Buffer.buffer(0);

  /** Takes more bytes, and gives the hello once it is whole. */
  @Nullable Hello readHello(Buffer more) {
    Decoder in = read(HELLO_MAGIC, more);
    if (in == null) {
      return null;
    }
    int oldest = in.u16();
    int newest = in.u16();
    return new Hello(
        oldest, newest, in.text(), new Peer(in.text(), in.i64(), in.text(), newest), in.text());
  }

  /** Takes more bytes, and gives the answer once it is whole. */
  @Nullable Answer readAnswer(Buffer more) {
    Decoder in = read(ANSWER_MAGIC, more);
    return in == null ? null : new Answer(in.u16(), in.text());
  }

  private @Nullable Decoder read(int magic, Buffer more) {
    received.appendBuffer(more, 0, Math.min(more.length(), MAX_BYTES + 1 - received.length()));
    if (received.length() < PREFIX_BYTES) {
      return null;
    }
    int length = PREFIX_BYTES + received.getUnsignedShortLE(Integer.BYTES);
    if (received.getByte(0) == TlsChannel.HANDSHAKE_RECORD) {
      throw new MalformedException("it speaks TLS, and this node has no --peer-tls");
    }
    // Neither side may send more before the other has spoken.
    if (received.getInt(0) != magic || length > MAX_BYTES || received.length() > length) {
      throw new MalformedException("it does not speak ALOHA's peer protocol");
    }
    return received.length() < length ? null : new Decoder(received.getBytes(PREFIX_BYTES, length));
  }

  private static Buffer wrap(int magic, Encoder body) {
    return Buffer.buffer()
        .appendInt(magic)
        .appendUnsignedShortLE(body.size())
        .appendBytes(body.take());
  }
}
