package io.aloha.chaos.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.engine.command.ReplyWriter;
import io.aloha.engine.command.Response;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.StringJoiner;

/** A reply as text, such as {@code [1 nil -ERR why]}. Numbers and strings look the same. */
final class ReplyText implements Response, ReplyWriter {
  private record Open(StringJoiner text, int[] missing) {}

  private final Runnable ended;
  private final Deque<Open> collections = new ArrayDeque<>();
  private final List<String> whole = new ArrayList<>();
  private boolean complete;

  ReplyText(Runnable ended) {
    this.ended = ended;
  }

  boolean isComplete() {
    return complete;
  }

  @Override
  public ReplyWriter begin(int protocol) {
    return this;
  }

  @Override
  public void end() {
    complete = true;
    ended.run();
  }

  @Override
  public void simple(String text) {
    Open open = collections.peek();
    if (open == null) {
      whole.add(text);
      return;
    }
    open.text().add(text);
    if (--open.missing()[0] == 0) {
      simple(collections.pop().text().toString());
    }
  }

  @Override
  public void error(String text) {
    simple("-" + text);
  }

  @Override
  public void integer(long value) {
    simple(Long.toString(value));
  }

  @Override
  public void nil() {
    simple("nil");
  }

  @Override
  public void bulk(byte[] bytes, int offset, int length) {
    simple(new String(bytes, offset, length, UTF_8));
  }

  @Override
  public void verbatim(String text) {
    simple(text);
  }

  @Override
  public void array(int elements) {
    if (elements == 0) {
      simple("[]");
    } else {
      collections.push(new Open(new StringJoiner(" ", "[", "]"), new int[] {elements}));
    }
  }

  @Override
  public void set(int elements) {
    array(elements);
  }

  @Override
  public void map(int pairs) {
    array(2 * pairs);
  }

  @Override
  public String toString() {
    assertThat(whole).as("one command's replies").hasSize(1);
    assertThat(collections).as("unfinished collections").isEmpty();
    return whole.get(0);
  }
}
