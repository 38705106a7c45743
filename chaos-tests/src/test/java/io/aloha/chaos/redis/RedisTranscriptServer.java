package io.aloha.chaos.redis;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.transcript.TranscriptServer;
import io.aloha.engine.transcript.WireReply;
import io.aloha.engine.transcript.WireType;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;

/** Lets the player of transcripts talk to a real Redis. */
final class RedisTranscriptServer implements TranscriptServer, AutoCloseable {
  private final int port;
  private final List<RawRespClient> clients = new ArrayList<>();

  /** For the clock and the password. It opens before there is a password, so it needs none. */
  private final RawRespClient control;

  RedisTranscriptServer(int port) throws IOException {
    this.port = port;
    control = open();
    assertThat(control.say("PING")).isEqualTo("+PONG");
  }

  @Override
  public boolean isRedis() {
    return true;
  }

  @Override
  public Connection connect() throws IOException {
    RawRespClient client = open();
    return words -> {
      try {
        return convert(client.pipeline(List.of(words)).get(0));
      } catch (EOFException | SocketException closed) {
        return WireReply.of(WireType.CLOSED);
      }
    };
  }

  @Override
  public void advanceClock(long millis) throws IOException {
    long end = timeMillis() + millis;
    Awaitility.await()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofMinutes(2).plusMillis(millis))
        .until(() -> timeMillis() >= end);
  }

  @Override
  public void setPassword(String user, String password) throws IOException {
    assertThat(control.call("ACL", "SETUSER", user, "resetpass", ">" + password))
        .hasToString("+OK");
  }

  @Override
  public void close() throws IOException {
    for (RawRespClient client : clients) {
      client.close();
    }
  }

  private RawRespClient open() throws IOException {
    RawRespClient client = new RawRespClient(port);
    clients.add(client);
    return client;
  }

  private long timeMillis() throws IOException {
    List<WireReply> time = convert(control.call("TIME")).elements();
    return Long.parseLong(time.get(0).text()) * 1_000 + Long.parseLong(time.get(1).text()) / 1_000;
  }

  private static WireReply convert(RawRespClient.Reply reply) {
    String text = reply.text();
    boolean missing = text.equals("-1");
    List<WireReply> elements =
        reply.elements().stream().map(RedisTranscriptServer::convert).toList();
    return switch (reply.type()) {
      case '+' -> WireReply.of(WireType.SIMPLE, text);
      case '-' -> WireReply.of(WireType.ERROR, text);
      case ':' -> WireReply.of(WireType.INTEGER, text);
      case '$' ->
          missing ? WireReply.of(WireType.NIL) : WireReply.of(WireType.BULK, unquoted(text));
      case '=' -> WireReply.of(WireType.VERBATIM, unquoted(text).substring("txt:".length()));
      case '_' -> WireReply.of(WireType.NULL);
      case '*' -> WireReply.of(missing ? WireType.NIL_ARRAY : WireType.ARRAY, elements);
      case '~' -> WireReply.of(WireType.SET, elements);
      case '%' -> WireReply.of(WireType.MAP, elements);
      default -> throw new IllegalStateException("transcripts cannot spell the reply " + reply);
    };
  }

  private static String unquoted(String text) {
    return text.substring(1, text.length() - 1);
  }
}
