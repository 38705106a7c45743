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
final class CommandOutcomeDecoder extends CommandOutput<byte[], byte[], CommandOutcome> {
  private record OpenArray(int length, List<Reply> elements) {}

  private final ArrayDeque<OpenArray> open = new ArrayDeque<>();
  private @Nullable CommandOutcome failure;

  CommandOutcomeDecoder() {
    // Lettuce passes over the status QUEUED without a word.
    super(ByteArrayCodec.INSTANCE, CommandOutcome.of(Reply.OK));
  }

  @Override
  public CommandOutcome get() {
    return failure == null ? output : failure;
  }

  @Override
  public void setSingle(ByteBuffer status) {
    add(Reply.OK);
  }

  @Override
  public void set(@Nullable ByteBuffer bytes) {
    add(bytes == null ? CommandOutcome.NIL : Reply.of(Bytes.of(codec.decodeValue(bytes))));
  }

  @Override
  public void set(long number) {
    add(Reply.of(number));
  }

  @Override
  public void setError(ByteBuffer error) {
    String text = StandardCharsets.UTF_8.decode(error).toString();
    failure =
        open.isEmpty()
            ? CommandOutcome.error(text)
            : CommandOutcome.failure(CommandOutcome.Kind.RAN_WITH_ERROR, text);
    add(CommandOutcome.NIL);
  }

  @Override
  public void multi(int length) {
    if (length > 0) {
      open.push(new OpenArray(length, new ArrayList<>()));
    } else {
      add(length == 0 ? Reply.of(List.of()) : CommandOutcome.NIL);
    }
  }

  private void add(Reply reply) {
    OpenArray array = open.peek();
    if (array == null) {
      output = CommandOutcome.of(reply);
      return;
    }
    array.elements().add(reply);
    if (array.elements().size() == array.length()) {
      add(Reply.of(open.pop().elements()));
    }
  }
}
