package io.aloha.chaos.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.commands.reply.ReplyWriter;
import io.aloha.engine.session.ReplySlot;
import java.util.ArrayList;
import java.util.List;

/** Takes one reply, which must be exactly one whole value and own up to no fault. */
final class CheckedReply implements ReplySlot, ReplyWriter {
  final List<String> bulks = new ArrayList<>();
  private long valuesDue = 1;
  private boolean ended;

  boolean hasEnded() {
    return ended;
  }

  @Override
  public ReplyWriter begin(int protocol) {
    assertThat(ended).as("a second reply").isFalse();
    return this;
  }

  @Override
  public void end() {
    assertThat(valuesDue).as("values missing from the reply").isZero();
    ended = true;
  }

  @Override
  public void error(String text) {
    assertThat(text).doesNotContain("fault in ALOHA").doesNotStartWith("UNKNOWN");
    nil();
  }

  @Override
  public void bulk(byte[] bytes, int offset, int length) {
    bulks.add(new String(bytes, offset, length, ISO_8859_1));
    nil();
  }

  @Override
  public void simple(String text) {
    nil();
  }

  @Override
  public void verbatim(String text) {
    nil();
  }

  @Override
  public void integer(long value) {
    nil();
  }

  @Override
  public void nil() {
    array(0);
  }

  @Override
  public void map(int pairs) {
    array(2 * pairs);
  }

  @Override
  public void set(int elements) {
    array(elements);
  }

  @Override
  public void array(int elements) {
    assertThat(valuesDue).as("room for a value in the reply").isPositive();
    valuesDue += elements - 1L;
  }
}
