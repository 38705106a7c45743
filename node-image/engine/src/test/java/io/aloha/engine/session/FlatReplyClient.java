package io.aloha.engine.session;

import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.engine.session.command.SessionCommands;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/** A session whose replies are flat lists: a collection is its marker, then its elements. */
final class FlatReplyClient implements ReplySlot, ReplyWriter {
  private final ClientSession session;
  private final List<String> reply = new ArrayList<>();

  FlatReplyClient(InstantDatabase partitions) {
    session =
        new ClientSessions(
                SessionCommands.TABLE, partitions, null, () -> "{}", new MemoryBudget(1L << 32), 1)
            .open("here");
  }

  List<String> call(String... words) {
    reply.clear();
    session.execute(CommandRequest.of(words), this);
    return List.copyOf(reply);
  }

  String say(String line) {
    return String.join(" ", call(line.split(" ", -1)));
  }

  @Override
  public ReplyWriter begin(int protocol) {
    return this;
  }

  @Override
  public void end() {}

  @Override
  public void simple(String text) {
    reply.add(text);
  }

  @Override
  public void error(String text) {
    reply.add("-" + text);
  }

  @Override
  public void integer(long value) {
    reply.add(":" + value);
  }

  @Override
  public void nil() {
    reply.add("nil");
  }

  @Override
  public void bulk(byte[] bytes, int offset, int length) {
    reply.add(new String(bytes, offset, length, StandardCharsets.UTF_8));
  }

  @Override
  public void verbatim(String text) {
    reply.add(text);
  }

  @Override
  public void array(int elements) {
    reply.add("*" + elements);
  }

  @Override
  public void set(int elements) {
    reply.add("~" + elements);
  }

  @Override
  public void map(int pairs) {
    reply.add("%" + pairs);
  }
}
