package io.aloha.server.resp;

import io.aloha.cluster.wire.Encoder;
import io.aloha.commands.functor.Decimal;
import io.aloha.commands.reply.ReplyWriter;
import java.nio.charset.StandardCharsets;

/** Spells replies in RESP2 or RESP3. */
final class RespWriter implements ReplyWriter {
  private static final int CRLF = '\r' | ('\n' << 8);

  private Encoder out = new Encoder();
  private boolean resp3;

  RespWriter to(Encoder target, int protocol) {
    out = target;
    resp3 = protocol == 3;
    return this;
  }

  @Override
  public void simple(String text) {
    line('+', text);
  }

  @Override
  public void error(String text) {
    line('-', text);
  }

  @Override
  public void integer(long value) {
    header(':', value);
  }

  @Override
  public void nil() {
    if (resp3) {
      line('_', "");
    } else {
      header('$', -1);
    }
  }

  @Override
  public void nilArray() {
    if (resp3) {
      nil();
    } else {
      header('*', -1);
    }
  }

  @Override
  public void bulk(byte[] bytes, int offset, int length) {
    header('$', length).raw(bytes, offset, length).u16(CRLF);
  }

  @Override
  public void verbatim(String text) {
    byte[] bytes = (resp3 ? "txt:" + text : text).getBytes(StandardCharsets.UTF_8);
    header(resp3 ? '=' : '$', bytes.length).raw(bytes, 0, bytes.length).u16(CRLF);
  }

  @Override
  public void array(int elements) {
    header('*', elements);
  }

  @Override
  public void set(int elements) {
    header(resp3 ? '~' : '*', elements);
  }

  @Override
  public void map(int pairs) {
    header(resp3 ? '%' : '*', resp3 ? pairs : 2L * pairs);
  }

  private Encoder header(char type, long number) {
    int length = Decimal.length(number);
    int start = frame(type, length);
    Decimal.format(number, out.array(), start + length);
    return out;
  }

  /** Writes a line around so many bytes, and returns where those go. */
  private int frame(char type, int length) {
    int start = out.claim(1 + length + 2) + 1;
    byte[] bytes = out.array();
    bytes[start - 1] = (byte) type;
    bytes[start + length] = '\r';
    bytes[start + length + 1] = '\n';
    return start;
  }

  /** Errors quote what clients sent, which must not be able to end the line. */
  private void line(char type, String text) {
    int start = frame(type, text.length());
    byte[] bytes = out.array();
    for (int i = 0; i < text.length(); i++) {
      byte letter = (byte) text.charAt(i);
      bytes[start + i] = letter == '\r' || letter == '\n' ? (byte) ' ' : letter;
    }
  }
}
