package io.aloha.bench.load;

import io.aloha.bench.process.BenchException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** What a run of RESP2 replies amounts to. It is read as it arrives, and then used again. */
public final class ReplySummary {
  private static final int KEPT_WORDS = 16;

  private final long[] words = new long[KEPT_WORDS];
  private int pending;
  private int wordCount;
  private int others;
  private boolean voided;
  private @Nullable String error;

  void expect(int replies) {
    pending = replies;
    wordCount = 0;
    others = 0;
    voided = false;
    error = null;
  }

  /** One of the values of eight bytes, if there were at most 16. */
  public long word(int index) {
    return words[index];
  }

  /** Whether {@code EXEC} answered nil. */
  public boolean isVoided() {
    return voided;
  }

  public @Nullable String error() {
    return error;
  }

  /**
   * Fails unless there was no error, and so many values of eight bytes, and so many statuses,
   * integers and other values. A nil counts as neither.
   */
  public void require(int wantedWords, int wantedOthers) {
    if (error != null) {
      throw new BenchException("the server answered " + error);
    }
    if (wordCount != wantedWords || others != wantedOthers) {
      throw new BenchException(
          "a reply had %d values of 8 bytes and %d others, not %d and %d"
              .formatted(wordCount, others, wantedWords, wantedOthers));
    }
  }

  /** Consumes whole elements from a little-endian buffer, and says whether all have come. */
  boolean read(ByteBuffer in) {
    int at = in.position();
    int limit = in.limit();
    while (pending > 0) {
      if (limit - at >= RequestBuffer.WORD_BYTES && in.getInt(at) == RequestBuffer.WORD_HEADER) {
        words[wordCount++ & (KEPT_WORDS - 1)] = in.getLong(at + Integer.BYTES);
        at += RequestBuffer.WORD_BYTES;
      } else {
        int next = element(in, at, limit);
        if (next < 0) {
          break;
        }
        at = next;
      }
      pending--;
    }
    in.position(at);
    return pending == 0;
  }

  /** Where the next element starts, or -1 if this one is incomplete. */
  private int element(ByteBuffer in, int at, int limit) {
    int next = at;
    do {
      if (next == limit) {
        return -1;
      }
    } while (in.get(next++) != '\n');
    switch (in.get(at)) {
      case '+', ':' -> others++;
      case '-' -> {
        byte[] text = new byte[next - at - 3];
        in.get(at + 1, text);
        error = error == null ? new String(text, StandardCharsets.UTF_8) : error;
      }
      case '*' -> {
        int length = length(in, at, next);
        voided |= length < 0;
        pending += Math.max(0, length);
      }
      case '$' -> {
        int length = length(in, at, next);
        if (length >= 0) {
          next += length + 2;
          if (next > limit) {
            return -1;
          }
          others++;
        }
      }
      default -> throw new BenchException("a reply starts with the byte " + in.get(at));
    }
    return next;
  }

  private static int length(ByteBuffer in, int start, int next) {
    if (in.get(start + 1) == '-') {
      return -1;
    }
    int length = 0;
    for (int at = start + 1; at < next - 2; at++) {
      length = length * 10 + in.get(at) - '0';
    }
    return length;
  }
}
