package io.aloha.server.resp;

import io.aloha.commands.definition.CommandRequest;
import io.aloha.commands.definition.RequestLimits;
import io.aloha.commands.functor.Decimal;
import io.aloha.commands.transaction.EncodedTransaction;
import io.aloha.engine.session.MemoryBudget;
import io.aloha.store.ByteWindow;
import io.aloha.store.Store;
import io.netty.buffer.ByteBuf;

/**
 * Finds requests in the bytes of one connection, however they are cut. It holds only bytes that
 * have arrived, whatever lengths they announce. A request that is too large is refused as soon as
 * that shows, and the rest of it is dropped, so the connection stays usable.
 */
final class RespParser {
  enum Step {
    NEEDS_INPUT,
    /** {@link #request} is whole, and stays until {@link #consume}. */
    REQUEST,
    /** Answer with {@link #error}, and go on. */
    REFUSED,
    /** Answer with {@link #error}, and end the connection. */
    BROKEN,
    /** Only inside the parser. */
    ADVANCED
  }

  private static final int MAX_LINE_BYTES = 64 << 10;
  private static final int MAX_ANNOUNCED_BYTES = 512 << 20;
  private static final int UNAUTHENTICATED_WORDS = 10;
  private static final int UNAUTHENTICATED_WORD_BYTES = 16 << 10;

  private static final int LEAST_WORD_BYTES = 6;
  private static final byte[] EMPTY = {};
  private static final int NONE = -1;

  private final CommandRequest request = new CommandRequest();
  private final ByteWindow number = new ByteWindow();
  private final MemoryBudget.Share memory;
  private final MemoryBudget.Share unauthenticatedMemory;
  private byte[] buffer = EMPTY;
  private int start;
  private int position;
  private int end;
  private int searchedBytes;
  private int wordsLeft;
  private int wordLength = NONE;
  private long wordBytes;
  private boolean dropping;
  private String error = "";

  /** Clients that have not authenticated draw on a budget of their own. */
  RespParser(MemoryBudget budget, MemoryBudget unauthenticatedBudget) {
    memory = budget.share();
    unauthenticatedMemory = unauthenticatedBudget.share();
  }

  void feed(ByteBuf bytes) {
    int count = bytes.readableBytes();
    if (count > buffer.length - end) {
      int kept = end - start;
      moveTo(new byte[Math.max(kept + count, kept + kept / 2)]);
    }
    bytes.readBytes(buffer, end, count);
    end += count;
  }

  Step next(boolean authenticated) {
    Step step = Step.ADVANCED;
    while (step == Step.ADVANCED) {
      if (authenticated && !dropping && wordLength == NONE && searchedBytes == 0) {
        takeShortWords();
      }
      if (wordsLeft > 0) {
        step = wordLength == NONE ? wordHeader(authenticated) : word();
      } else {
        step = request.count() > 0 ? Step.REQUEST : firstLine(authenticated);
      }
    }
    return step == Step.NEEDS_INPUT ? settle(authenticated) : step;
  }

  CommandRequest request() {
    return request.over(buffer, start);
  }

  /** The request, for a session that from now on accounts for whatever it keeps of it. */
  CommandRequest handOver() {
    memory.hold(0);
    return request();
  }

  String error() {
    return error;
  }

  void consume() {
    request.clear();
    start = position;
    wordBytes = 0;
  }

  /** Forgets all input. */
  void release() {
    position = end;
    wordsLeft = 0;
    consume();
    settle(true);
  }

  private Step firstLine(boolean authenticated) {
    dropping = false;
    consume();
    if (position == end) {
      return Step.NEEDS_INPUT;
    }
    if (buffer[position] != '*') {
      return inline();
    }
    int lineEnd = find('\r', 1);
    if (lineEnd == NONE) {
      return awaitLine("too big mbulk count string");
    }
    long words = readNumber(lineEnd, Long.MAX_VALUE);
    if (words > Integer.MAX_VALUE) {
      return broken("invalid multibulk length");
    }
    if (words > UNAUTHENTICATED_WORDS && !authenticated) {
      return broken("unauthenticated multibulk length");
    }
    wordsLeft = (int) Math.max(0, words);
    return words > RequestLimits.MAX_WORDS
        ? refuse(RequestLimits.TRANSACTION_TOO_LARGE)
        : Step.ADVANCED;
  }

  private Step inline() {
    int lineEnd = find('\n', 0);
    if (lineEnd == NONE) {
      return awaitLine("too big inline request");
    }
    position = lineEnd + 1;
    return InlineSplitter.split(buffer, start, lineEnd, request)
        ? Step.ADVANCED
        : broken("unbalanced quotes in request");
  }

  /** A short cut for whole words of under 100 bytes. Anything else is left to the steps below. */
  private void takeShortWords() {
    byte[] bytes = buffer;
    int at = position;
    while (wordsLeft > 0 && end - at >= LEAST_WORD_BYTES && bytes[at] == '$') {
      int length = bytes[at + 1] - '0';
      int ones = bytes[at + 2] - '0';
      int word = at + 4;
      if (length < 0 || length > 9) {
        break;
      } else if (length > 0 && ones >= 0 && ones <= 9) {
        length = length * 10 + ones;
        word++;
      }
      if (end - word < length + 2
          || !isLineEnd(word - 2)
          || !isLineEnd(word + length)
          || wordBytes + length > EncodedTransaction.MAX_BYTES) {
        break;
      }
      request.add(word - start, length);
      wordBytes += length;
      wordsLeft--;
      at = word + length + 2;
    }
    position = at;
  }

  private boolean isLineEnd(int at) {
    return buffer[at] == '\r' && buffer[at + 1] == '\n';
  }

  private Step wordHeader(boolean authenticated) {
    int lineEnd = find('\r', 1);
    if (lineEnd == NONE) {
      return awaitLine("too big bulk count string");
    }
    if (buffer[position] != '$') {
      return broken("expected '$', got '" + (char) (buffer[position] & 0xFF) + "'");
    }
    long length = readNumber(lineEnd, NONE);
    if (length < 0 || length > MAX_ANNOUNCED_BYTES) {
      return broken("invalid bulk length");
    }
    if (length > UNAUTHENTICATED_WORD_BYTES && !authenticated) {
      return broken("unauthenticated bulk length");
    }
    wordLength = (int) length;
    wordBytes += length;
    if (dropping) {
      return Step.ADVANCED;
    }
    if (length > Store.MAX_VALUE_BYTES) {
      return refuse(RequestLimits.VALUE_TOO_LONG);
    }
    return wordBytes <= EncodedTransaction.MAX_BYTES
        ? Step.ADVANCED
        : refuse(RequestLimits.TRANSACTION_TOO_LARGE);
  }

  private Step word() {
    if (dropping) {
      int dropped = Math.min(wordLength, end - position);
      position += dropped;
      wordLength -= dropped;
      start = position;
    }
    if (end - position < wordLength + 2) {
      return Step.NEEDS_INPUT;
    }
    if (!isLineEnd(position + wordLength)) {
      return broken("a bulk string does not end where its length says");
    }
    if (!dropping) {
      request.add(position - start, wordLength);
    }
    position += wordLength + 2;
    wordLength = NONE;
    wordsLeft--;
    return Step.ADVANCED;
  }

  /** Finds a byte that has {@code following} more after it, without searching any byte twice. */
  private int find(char wanted, int following) {
    int at = position + searchedBytes;
    for (; at < end - following; at++) {
      if (buffer[at] == wanted) {
        searchedBytes = 0;
        return at;
      }
    }
    searchedBytes = at - position;
    return NONE;
  }

  private long readNumber(int lineEnd, long invalid) {
    number.wrap(buffer, position + 1, lineEnd - position - 1);
    long value = Decimal.isValid(number) ? Decimal.parse(number) : invalid;
    number.clear();
    position = lineEnd + 2;
    return value;
  }

  private Step awaitLine(String tooLong) {
    return end - position > MAX_LINE_BYTES ? broken(tooLong) : Step.NEEDS_INPUT;
  }

  /** Lets go of what finished requests needed, and accounts for an unfinished one. */
  private Step settle(boolean authenticated) {
    int kept = end - start;
    if (kept < buffer.length / 4 || kept == 0) {
      moveTo(kept == 0 ? EMPTY : new byte[kept]);
    }
    long held = kept + (long) Long.BYTES * request.count();
    if (!unauthenticatedMemory.hold(authenticated ? 0 : held)) {
      return broken("too big unauthenticated request");
    }
    if (memory.hold(authenticated ? held : 0)) {
      return Step.NEEDS_INPUT;
    }
    return wordsLeft > 0 && !dropping
        ? refuse(RequestLimits.NO_MEMORY)
        : broken("too big request line");
  }

  private void moveTo(byte[] target) {
    System.arraycopy(buffer, start, target, 0, end - start);
    buffer = target;
    position -= start;
    end -= start;
    start = 0;
  }

  private Step refuse(String why) {
    error = why;
    dropping = true;
    consume();
    return Step.REFUSED;
  }

  private Step broken(String why) {
    error = "ERR Protocol error: " + why;
    return Step.BROKEN;
  }
}
