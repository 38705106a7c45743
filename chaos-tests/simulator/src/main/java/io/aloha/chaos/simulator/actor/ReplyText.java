package io.aloha.chaos.simulator.actor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aloha.commands.reply.ReplyWriter;
import io.aloha.engine.session.ReplySlot;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.StringJoiner;

/**
 * A reply as text, such as {@code [1 nil -ERR why]}, with a character for each byte. Numbers and
 * strings look the same.
 */
public final class ReplyText implements ReplySlot, ReplyWriter {
  private record Open(StringJoiner text, int[] missing) {}

  private final Runnable ended;
  private final Deque<Open> collections = new ArrayDeque<>();
  private final List<String> whole = new ArrayList<>();
  private final List<String> words = new ArrayList<>();
  private boolean complete;

  ReplyText(Runnable ended) {
    this.ended = ended;
  }

  boolean isComplete() {
    return complete;
  }

  /** The strings, numbers and errors in it, without the arrays around them. */
  public List<String> words() {
    return words;
  }

  public long number(int word) {
    return words.get(word).equals("nil") ? 0 : Long.parseLong(words.get(word));
  }

  public boolean isError(String code) {
    return toString().startsWith("-" + code);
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
    words.add(text);
    add(text);
  }

  private void add(String text) {
    Open open = collections.peek();
    if (open == null) {
      whole.add(text);
      return;
    }
    open.text().add(text);
    if (--open.missing()[0] == 0) {
      add(collections.pop().text().toString());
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
    simple(new String(bytes, offset, length, ISO_8859_1));
  }

  @Override
  public void verbatim(String text) {
    simple(text);
  }

  @Override
  public void array(int elements) {
    if (elements == 0) {
      add("[]");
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
    return whole.size() == 1 && collections.isEmpty()
        ? whole.get(0)
        : "-BROKEN not one whole reply: " + words;
  }
}
