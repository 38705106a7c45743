package io.aloha.client;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Reply;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.output.CommandOutput;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds an answer from the pieces of a RESP2 reply, as Lettuce decodes them. */
final class AnswerOutput extends CommandOutput<byte[], byte[], Answer> {
  private record OpenArray(int length, List<Reply> elements) {}

  private final ArrayDeque<OpenArray> open = new ArrayDeque<>();
  private @Nullable Answer failure;

  AnswerOutput() {
    // Lettuce passes over the status QUEUED without a word.
    super(ByteArrayCodec.INSTANCE, Answer.of(Reply.OK));
  }

  @Override
  public Answer get() {
    return failure == null ? output : failure;
  }

  @Override
  public void setSingle(ByteBuffer status) {
    add(Reply.OK);
  }

  @Override
  public void set(@Nullable ByteBuffer bytes) {
    add(bytes == null ? Answer.NIL : Reply.of(Bytes.of(codec.decodeValue(bytes))));
  }

  @Override
  public void set(long number) {
    add(Reply.of(number));
  }

  @Override
  public void setError(ByteBuffer error) {
    String text = StandardCharsets.UTF_8.decode(error).toString();
    failure = open.isEmpty() ? Answer.error(text) : Answer.failure(Answer.Kind.SPOILED, text);
    add(Answer.NIL);
  }

  @Override
  public void multi(int length) {
    if (length > 0) {
      open.push(new OpenArray(length, new ArrayList<>()));
    } else {
      add(length == 0 ? Reply.of(List.of()) : Answer.NIL);
    }
  }

  private void add(Reply reply) {
    OpenArray array = open.peek();
    if (array == null) {
      output = Answer.of(reply);
      return;
    }
    array.elements().add(reply);
    if (array.elements().size() == array.length()) {
      add(Reply.of(open.pop().elements()));
    }
  }
}
