package io.aloha.chaos.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;

/** Reads any bytes as commands, most of which are nearly right. */
final class CommandSource {
  /** {@code k} is a key, {@code n} a number, {@code ?} any word, and {@code !} any command. */
  private static final List<String> SHAPES =
      split(
          """
          !,! k,! k n,! k k,! k ?,! k n ?,! k ? n,! k ? ? n,! ? ? ?,! ? ? ? ? ? ?,MULTI,MULTI,EXEC,EXEC,\
          EXEC,DISCARD,WATCH k,WATCH k k k,UNWATCH,SET k n,SET k n,SET k ? ? n,MSET k n k n k n,MGET k k k,\
          MSETNX k n k n,RENAME k k,RENAMENX k k,COPY k k,COPY k k REPLACE,DEL k k,PEXPIRE k n,\
          PEXPIREAT k n,INCRBY k n,INCRBYFLOAT k n,SETRANGE k n ?,GETRANGE k n n,FLUSHALL,DBSIZE,RANDOMKEY,\
          KEYS ?,SCAN n,SCAN n ? ?,FCALL transfer 2 k k n,FCALL transfer 2 k k n,FCALL transfer n k ? ?,\
          FCALL_RO transfer 2 k k n,ALOHA.ONCE k,ALOHA.ONCE t,ALOHA.ONCE t PX n,ALOHA.VERSION,\
          ALOHA.MGETAT n k k,ALOHA.MGETAT ? k,ALOHA.SNAPSHOT,ALOHA.SNAPSHOT n,ALOHA.RELEASE,ALOHA.RELEASE,\
          ALOHA.ACK INSTALLED,ALOHA.MAX k n,HELLO 3,RESET""");

  private static final List<String> KEYS = split("a,b,c,d,{a}1,{b}1,,a");
  private static final List<String> NUMBERS =
      split(
          """
          0,1,1,2,3,5,50,100,-1,-100,5000,70000,4194303,41943039,4294967296,8000000000000,1.5,1e4932,\
          9223372036854775807,-9223372036854775808,9223372036854775,18446744073709551615""");
  private static final List<String> OPTIONS =
      split(
          """
          NX,XX,GT,LT,GET,EX,PX,EXAT,PXAT,KEEPTTL,PERSIST,MATCH,COUNT,TYPE,REPLACE,DB,ASYNC,LIST,INFO,\
          SETNAME,HELP,*,[a-,\\,@0,@1,@9223372036854775807,2030-01-31T12:00:00Z,+1000000000-01-01T00:00:00Z""");

  private final byte[] bytes;
  private final List<String> names;
  private int position;

  CommandSource(byte[] bytes, List<String> names) {
    this.bytes = bytes;
    this.names = names;
  }

  boolean hasNext() {
    return position < bytes.length;
  }

  List<String> next() {
    List<String> words = new ArrayList<>();
    for (String part : pick(SHAPES).split(" ", -1)) {
      words.add(
          switch (part) {
            case "!" -> pick(names);
            case "k" -> pick(KEYS);
            case "n" -> pick(NUMBERS);
            case "?" -> below(4) == 0 ? raw() : pick(pick(List.of(KEYS, NUMBERS, OPTIONS)));
            default -> part;
          });
    }
    return words;
  }

  int below(int bound) {
    return hasNext() ? (bytes[position++] & 0xFF) % bound : 0;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(below(choices.size()));
  }

  private String raw() {
    int length = Math.min(below(24), bytes.length - position);
    position += length;
    return new String(bytes, position - length, length, ISO_8859_1);
  }

  private static List<String> split(String choices) {
    return List.of(choices.split(",", -1));
  }
}
