package io.aloha.commands.definition;

import io.aloha.commands.functor.Decimal;
import io.aloha.procedure.Bytes;
import io.aloha.store.ByteWindow;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A command's name and arguments, as ranges of one buffer. It is reused for the next command. */
public final class CommandRequest {
  private static final int INITIAL_ARGUMENTS = 8;
  private static final int RETAINED_ARGUMENTS = 4096;
  private static final int QUOTED_BYTES = 128;
  private static final byte[] EMPTY = {};

  private final ByteWindow key = new ByteWindow();
  private final ByteWindow value = new ByteWindow();
  private byte[] buffer = EMPTY;
  private int base;
  private int[] ranges = new int[2 * INITIAL_ARGUMENTS];
  private int count;
  private long totalBytes;

  public static CommandRequest of(List<byte[]> words) {
    CommandRequest request = new CommandRequest();
    byte[] joined = new byte[words.stream().mapToInt(word -> word.length).sum()];
    int offset = 0;
    for (byte[] word : words) {
      System.arraycopy(word, 0, joined, offset, word.length);
      request.add(offset, word.length);
      offset += word.length;
    }
    return request.over(joined, 0);
  }

  public static CommandRequest of(String... words) {
    return of(Arrays.stream(words).map(word -> word.getBytes(StandardCharsets.UTF_8)).toList());
  }

  /** Adds a word. Its offset counts from the base given to {@link #over}. */
  public void add(int offset, int length) {
    if (2 * count == ranges.length) {
      ranges = Arrays.copyOf(ranges, 4 * count);
    }
    ranges[2 * count] = offset;
    ranges[2 * count + 1] = length;
    count++;
    totalBytes += length;
  }

  public CommandRequest over(byte[] bytes, int baseOffset) {
    buffer = bytes;
    base = baseOffset;
    return this;
  }

  public void clear() {
    count = 0;
    totalBytes = 0;
    buffer = EMPTY;
    key.clear();
    value.clear();
    if (ranges.length > 2 * RETAINED_ARGUMENTS) {
      ranges = new int[2 * INITIAL_ARGUMENTS];
    }
  }

  /** The number of words, the command's name included. */
  public int count() {
    return count;
  }

  /** A word, valid until this is called again. */
  public ByteWindow value(int index) {
    return value.wrap(buffer, base + ranges[2 * index], length(index));
  }

  /** Like {@link #value}, but a separate window, so that one of each can be in use. */
  public ByteWindow key(int index) {
    return key.wrap(buffer, base + ranges[2 * index], length(index));
  }

  /** A copy of a word. */
  public Bytes word(int index) {
    return Bytes.of(value(index).copy());
  }

  public List<Bytes> words(int from, int end) {
    return IntStream.range(from, end).mapToObj(this::word).toList();
  }

  public int length(int index) {
    return ranges[2 * index + 1];
  }

  public long totalBytes() {
    return totalBytes;
  }

  /** The start of a word, as an error quotes it. */
  public String quoted(int index) {
    int length = Math.min(length(index), QUOTED_BYTES);
    String text = new String(buffer, base + ranges[2 * index], length, StandardCharsets.ISO_8859_1);
    int zero = text.indexOf(0);
    return zero < 0 ? text : text.substring(0, zero);
  }

  /** A word in lower case, to compare with the names of options. */
  public String option(int index) {
    return length(index) > QUOTED_BYTES ? "" : value(index).toString().toLowerCase(Locale.ROOT);
  }

  public long integer(int index) {
    return integer(index, Decimal.NOT_AN_INTEGER);
  }

  public long integer(int index, String error) {
    ByteWindow text = value(index);
    if (!Decimal.isValid(text)) {
      throw new CommandException(error);
    }
    return Decimal.parse(text);
  }

  public CommandRequest copy() {
    byte[][] words = new byte[count][];
    Arrays.setAll(words, index -> value(index).copy());
    return of(Arrays.asList(words));
  }
}
