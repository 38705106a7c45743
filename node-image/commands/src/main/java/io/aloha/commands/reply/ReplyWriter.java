package io.aloha.commands.reply;

import java.nio.charset.StandardCharsets;

/** Takes one reply in RESP3's types. A collection's header is followed by its elements. */
public interface ReplyWriter {
  void simple(String text);

  /** Takes the error, code first, with one character for each byte. */
  void error(String text);

  void integer(long value);

  void nil();

  /** The nil that stands for an array, which RESP2 tells apart. */
  default void nilArray() {
    nil();
  }

  void bulk(byte[] bytes, int offset, int length);

  default void bulk(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    bulk(bytes, 0, bytes.length);
  }

  /** Lines for people to read. */
  void verbatim(String text);

  void array(int elements);

  void set(int elements);

  void map(int pairs);
}
