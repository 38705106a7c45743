package io.aloha.commands.functor;

import io.aloha.cluster.wire.Encoder;
import io.aloha.store.ByteWindow;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes the one result of an operation. A functor cannot see whether its result was wanted or had
 * room, so neither can change what it writes.
 */
public final class ResultWriter {
  /** Short values get more room, so one greedy transaction does not fail the rest of its batch. */
  private static final int SHORT_BYTES = 16 << 10;

  private static final int SHORT_RESERVE_BYTES = 16 << 20;

  private static final int SHORT_ERROR_BYTES = 64;

  private @Nullable Encoder out;

  /** Directs the next result to an encoder, or nowhere. */
  public void sendTo(@Nullable Encoder results) {
    if (!Objects.equals(out, results)) {
      out = results;
    }
  }

  public void nil() {
    bare(ResultKind.NIL);
  }

  public void ok() {
    bare(ResultKind.OK);
  }

  void tooLarge() {
    bare(ResultKind.TOO_LARGE);
  }

  void badExpiry() {
    bare(ResultKind.BAD_EXPIRY);
  }

  void keys(long number, Encoder keys) {
    if (out != null && hasRoomFor(keys.size())) {
      int start = out.beginSized();
      out.u8(ResultKind.KEYS.code).number(number).raw(keys.array(), 0, keys.size()).endSized(start);
    } else {
      tooLarge();
    }
  }

  /** The empty result, which has the front end run the transaction again with a version. */
  public void needsStamp() {
    if (out != null) {
      out.number(0);
    }
  }

  public void integer(long value) {
    if (out != null) {
      int start = out.beginSized();
      out.u8(ResultKind.INTEGER.code).number((value << 1) ^ (value >> 63)).endSized(start);
    }
  }

  public void flag(boolean value) {
    integer(value ? 1 : 0);
  }

  void bytes(ByteWindow value) {
    bytes(value.array(), value.offset(), value.length());
  }

  public void content(ResultKind kind, byte[] content) {
    if (hasRoomFor(content.length)) {
      content(kind, content, 0, content.length);
    } else {
      tooLarge();
    }
  }

  void bytes(byte[] array, int offset, int length) {
    if (hasRoomFor(length)) {
      content(ResultKind.BYTES, array, offset, length);
    } else {
      tooLarge();
    }
  }

  public void error(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    content(
        ResultKind.ERROR,
        bytes,
        0,
        hasRoomFor(bytes.length) ? bytes.length : Math.min(bytes.length, SHORT_ERROR_BYTES));
  }

  boolean hasRoomFor(int length) {
    int room =
        FunctorProcessor.MAX_RESULTS_BYTES + (length <= SHORT_BYTES ? SHORT_RESERVE_BYTES : 0);
    return out != null && length <= room - out.size();
  }

  private void bare(ResultKind kind) {
    if (out != null) {
      out.number(1).u8(kind.code);
    }
  }

  private void content(ResultKind kind, byte[] array, int offset, int length) {
    if (out != null) {
      out.number(1L + length).u8(kind.code).raw(array, offset, length);
    }
  }
}
