package io.aloha.chaos.redis;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.tools.client.FrontEndEndpoint;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;

/** A client that hides nothing of a reply, as a library would. A character is a byte. */
final class RawRespClient implements AutoCloseable {
  private static final int PATIENCE_MILLIS = 120_000;

  /** A reply's RESP type, then its text or its elements. */
  record Reply(char type, String text, List<Reply> elements) {
    @Override
    public String toString() {
      return type + text + (elements.isEmpty() ? "" : elements);
    }
  }

  private final Socket socket;
  private final InputStream in;

  RawRespClient(int port) throws IOException {
    socket = new Socket(InetAddress.getAllByName(FrontEndEndpoint.LOOPBACK)[0], port);
    socket.setSoTimeout(PATIENCE_MILLIS);
    socket.setTcpNoDelay(true);
    in = new BufferedInputStream(socket.getInputStream());
  }

  Reply call(String... words) throws IOException {
    return pipeline(List.of(List.of(words))).get(0);
  }

  String say(String line) throws IOException {
    return call(line.split(" ", -1)).toString();
  }

  List<Reply> pipeline(List<List<String>> commands) throws IOException {
    StringBuilder bytes = new StringBuilder();
    for (List<String> words : commands) {
      bytes.append('*').append(words.size()).append("\r\n");
      words.forEach(word -> bytes.append("$" + word.length() + "\r\n" + word + "\r\n"));
    }
    socket.getOutputStream().write(bytes.toString().getBytes(ISO_8859_1));
    return read(commands.size());
  }

  /** Sends bytes as they are, and returns all that comes back until the server closes. */
  String exchange(String bytes) throws IOException {
    socket.getOutputStream().write(bytes.getBytes(ISO_8859_1));
    return new String(in.readAllBytes(), ISO_8859_1);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private List<Reply> read(int count) throws IOException {
    List<Reply> replies = new ArrayList<>();
    while (replies.size() < count) {
      replies.add(read());
    }
    return replies;
  }

  private Reply read() throws IOException {
    String line = line();
    char type = line.charAt(0);
    String text = line.substring(1);
    if ("*~%".indexOf(type) >= 0) {
      return new Reply(type, text, read(Integer.parseInt(text) * (type == '%' ? 2 : 1)));
    }
    if ("$=".indexOf(type) >= 0 && !text.equals("-1")) {
      text = '"' + new String(in.readNBytes(Integer.parseInt(text)), ISO_8859_1) + '"' + line();
    }
    return new Reply(type, text, List.of());
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new EOFException("the server closed the connection");
      }
      line.append((char) next);
    }
    return line.substring(0, line.length() - 1);
  }
}
