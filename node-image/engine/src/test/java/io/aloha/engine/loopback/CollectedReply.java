package io.aloha.engine.loopback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.commands.reply.ReplyPlans;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.engine.session.ReplySlot;
import io.aloha.engine.transcript.WireReply;
import io.aloha.engine.transcript.WireType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Collects one reply, with the types that the server would send in the connection's protocol. */
final class CollectedReply implements ReplySlot, ReplyWriter {
  private record OpenCollection(WireType type, int size, List<WireReply> elements) {}

  private final Deque<OpenCollection> open = new ArrayDeque<>();
  private final List<WireReply> whole = new ArrayList<>();
  private boolean resp3;
  private boolean ended;

  boolean hasEnded() {
    return ended;
  }

  WireReply reply() {
    if (whole.size() != 1 || !open.isEmpty()) {
      throw new IllegalStateException("the command did not write one whole value: " + whole + open);
    }
    return whole.get(0);
  }

  @Override
  public ReplyWriter begin(int protocol) {
    resp3 = protocol == 3;
    return this;
  }

  @Override
  public void end() {
    ended = true;
  }

  @Override
  public void simple(String text) {
    add(WireReply.of(WireType.SIMPLE, oneLine(text)));
  }

  @Override
  public void error(String text) {
    add(WireReply.of(WireType.ERROR, oneLine(text)));
  }

  @Override
  public void integer(long value) {
    add(WireReply.of(WireType.INTEGER, Long.toString(value)));
  }

  @Override
  public void nil() {
    add(WireReply.of(resp3 ? WireType.NULL : WireType.NIL));
  }

  @Override
  public void nilArray() {
    add(WireReply.of(resp3 ? WireType.NULL : WireType.NIL_ARRAY));
  }

  @Override
  public void bulk(byte[] bytes, int offset, int length) {
    add(WireReply.of(WireType.BULK, new String(bytes, offset, length, ISO_8859_1)));
  }

  @Override
  public void verbatim(String text) {
    add(WireReply.of(resp3 ? WireType.VERBATIM : WireType.BULK, ReplyPlans.asBytes(text)));
  }

  @Override
  public void array(int elements) {
    open(WireType.ARRAY, elements);
  }

  @Override
  public void set(int elements) {
    open(resp3 ? WireType.SET : WireType.ARRAY, elements);
  }

  @Override
  public void map(int pairs) {
    open(resp3 ? WireType.MAP : WireType.ARRAY, 2 * pairs);
  }

  private void open(WireType type, int size) {
    if (size == 0) {
      add(WireReply.of(type));
    } else {
      open.push(new OpenCollection(type, size, new ArrayList<>()));
    }
  }

  private void add(WireReply value) {
    OpenCollection innermost = open.peek();
    if (innermost == null) {
      whole.add(value);
      return;
    }
    innermost.elements().add(value);
    if (innermost.elements().size() == innermost.size()) {
      add(WireReply.of(open.pop().type(), innermost.elements()));
    }
  }

  private static String oneLine(String text) {
    return text.replace('\r', ' ').replace('\n', ' ');
  }
}
