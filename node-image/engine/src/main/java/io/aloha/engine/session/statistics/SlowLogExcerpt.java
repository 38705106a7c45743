package io.aloha.engine.session.statistics;

import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.reply.ReplyWriter;
import io.aloha.store.ByteWindow;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * As much of a request as the slow log shows. Every command pays for one, so it is a single array:
 * the number of words, then the length and the first bytes of each of the first words.
 */
public final class SlowLogExcerpt {
  private static final int MAX_WORDS = 32;
  private static final int MAX_WORD_BYTES = 128;

  private SlowLogExcerpt() {}

  public static byte[] of(CommandRequest request) {
    int shown = shown(request.count());
    int size = Integer.BYTES * (1 + shown);
    for (int i = 0; i < shown; i++) {
      size += Math.min(request.length(i), MAX_WORD_BYTES);
    }
    ByteBuffer out = ByteBuffer.wrap(new byte[size]).putInt(request.count());
    for (int i = 0; i < shown; i++) {
      ByteWindow word = request.value(i);
      out.putInt(word.length())
          .put(word.array(), word.offset(), Math.min(word.length(), MAX_WORD_BYTES));
    }
    return out.array();
  }

  /** Writes the words, and what was left out as Redis does. */
  static void write(byte[] excerpt, ReplyWriter out) {
    ByteBuffer in = ByteBuffer.wrap(excerpt);
    int count = in.getInt();
    out.array(Math.min(count, MAX_WORDS));
    for (int i = 0; i < shown(count); i++) {
      int length = in.getInt();
      int kept = Math.min(length, MAX_WORD_BYTES);
      String more = length > kept ? "... (" + (length - kept) + " more bytes)" : "";
      byte[] word =
          Arrays.copyOfRange(excerpt, in.position(), in.position() + kept + more.length());
      System.arraycopy(more.getBytes(StandardCharsets.US_ASCII), 0, word, kept, more.length());
      out.bulk(word, 0, word.length);
      in.position(in.position() + kept);
    }
    if (count > MAX_WORDS) {
      out.bulk("... (" + (count - shown(count)) + " more arguments)");
    }
  }

  private static int shown(int words) {
    return words > MAX_WORDS ? MAX_WORDS - 1 : words;
  }
}
