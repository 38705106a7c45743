package io.aloha.chaos.redis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Seeded commands over a few keys, with arguments at the edges and often wrong. Expiries lie in the
 * past or far apart in the future, so that no reply depends on the moment at which it runs.
 */
final class RandomCommands {
  /** Absolute expiries lie between this and its double, where no relative one does. */
  static final long ABSOLUTE_SECONDS = 8_000_000_000L;

  private static final String SHAPES =
      """
      GET key,GET key,GET key,MGET key key key,STRLEN key,GETRANGE key int int,SUBSTR key int int,\
      SET key value,SET key int,SET key float,SET key value set,SET key int set set,\
      SET key value set set set,MSET key value key int,SETNX key value,SETEX key ex value,\
      PSETEX key px int,GETSET key value,GETDEL key,GETEX key,GETEX key getex,\
      GETEX key getex getex,APPEND key value,APPEND key int,SETRANGE key offset value,\
      INCR key,DECR key,INCRBY key int,DECRBY key int,INCRBYFLOAT key float,\
      INCRBYFLOAT f float,INCRBYFLOAT f float,SET f float,DEL key,UNLINK key key,EXISTS key key,\
      TOUCH key,TYPE key,DBSIZE,KEYS pattern,SCAN 0 COUNT 1000 MATCH pattern,RANDOMKEY,\
      SCAN 0 COUNT 1000 scan,EXPIRE key ex,EXPIRE key ex when,PEXPIRE key px when when,\
      EXPIREAT key exat when,PEXPIREAT key pxat,PEXPIREAT key pxat when,PERSIST key,TTL key,\
      PTTL key,EXPIRETIME key,PEXPIRETIME key,RENAME key key,RENAMENX key key,COPY key key,\
      COPY key key copy,COPY key key copy copy,MSETNX key value key int,MSETNX key text,\
      MSET key text key text,LCS key key,LCS key key IDX,LCS key key lcs lcs,LCS key key IDX lcs lcs,\
      WATCH key,WATCH key key,UNWATCH,PING,ECHO value,odd,odd""";

  private static final String ODD =
      """
      FLUSHALL,FLUSHDB async,FLUSHALL x,FLUSHDB sync sync,SELECT int,PING value value,NOSUCH value value,\
      EXEC,DISCARD,EXEC 1,UNWATCH,CLIENT,CLIENT nosuch,CLIENT GETNAME,CLIENT SETNAME int,\
      CLIENT SETNAME key,CONFIG GET save,CONFIG GET databases,CONFIG GET,FUNCTION FLUSH,\
      FUNCTION FLUSH x,FUNCTION FLUSH sync x,AUTH x,AUTH default x,AUTH a b,AUTH a b c,HELLO 4,HELLO x,\
      HELLO 3 x,SCAN x,SCAN 18446744073709551616,MSET key,MSET key value key,GET,SET key,TTL key key,\
      MSETNX key value key,LCS key,RENAME key,WATCH""";

  private static final String INTEGERS =
      """
      0,1,-1,2,-2,3,5,-7,10,100,-100,9223372036854775807,-9223372036854775808,9223372036854775806,\
      9223372036854775808,-9223372036854775809,4294967296,01,-0,+1, 1,1 ,,1.0,x,-""";

  private static final String FLOATS =
      """
      0.1,-0.1,1e3,1E-3,.5,5.,.,1e,-0,+2.5,inf,-Infinity,nan,0x1.8p1,0x,0xf,1e4932,1.2e4932,1e-4950,\
      1e-4952,1e99999999999,0e99999999999,1e-18,-4e-18,5e-18, 1,1 ,,18446744073709551617,1f""";

  private static final String BAD_TIMES =
      "0,-1,x,,9223372036854775807,-9223372036854775808,9223372036854776,9223372036854775";

  private final Random random;
  private long times;

  RandomCommands(long seed) {
    random = new Random(seed);
  }

  /** One command, a pipeline, or a block. */
  List<List<String>> next() {
    List<List<String>> commands = new ArrayList<>();
    boolean block = random.nextInt(4) == 0;
    if (block) {
      commands.add(List.of("MULTI"));
    }
    for (int i = block || random.nextBoolean() ? random.nextInt(12) : 0; i >= 0; i--) {
      List<String> words = expand(pick(SHAPES));
      commands.add(words);
      if (words.size() > 3 && words.get(0).equals("SET")) {
        // Redis counts a key that is set with a past expiry until something touches it.
        commands.add(List.of("EXISTS", words.get(1)));
      }
    }
    if (block) {
      commands.add(List.of(random.nextInt(10) == 0 ? "DISCARD" : "EXEC"));
    }
    return commands;
  }

  private List<String> expand(String shape) {
    List<String> words = new ArrayList<>();
    for (String part : shape.split(" ", -1)) {
      switch (part) {
        case "odd" -> words.addAll(expand(pick(ODD)));
        case "set" -> words.addAll(expand(pick("NX,Xx,GET,GET,KEEPTTL,timed,timed,timed,PERSIST")));
        case "getex" -> words.addAll(expand(pick("PERSIST,timed,timed,timed,KEEPTTL,EX")));
        case "timed" -> words.addAll(expand(pick("EX ex,Px px,EXAT exat,PXAT pxat")));
        case "copy" -> words.addAll(expand(pick("REPLACE,replace,DB 0,DB 1,DB x,DB,no")));
        case "lcs" ->
            words.addAll(
                expand(pick("LEN,idx,WITHMATCHLEN,MINMATCHLEN int,MINMATCHLEN 2,MINMATCHLEN")));
        case "scan" ->
            words.addAll(expand(pick("TYPE String,TYPE hash,COUNT 0,COUNT x,MATCH,a b")));
        default -> words.add(word(part));
      }
    }
    return words;
  }

  private String word(String kind) {
    return switch (kind) {
      case "key" -> pick("a,b,c,d,ab,a-c,{t}1,{t}2,,\0\377,a b,[a],*");
      case "value" -> letters("ab01\0\r\n\377", random.nextInt(20) == 0 ? 6000 : 6);
      case "text" -> letters("ab01\377", 300);
      case "pattern" -> letters("**??[[]]^-\\abc\377", 6);
      case "int" -> pick(INTEGERS);
      case "offset" -> pick("0,1,2,5,40,4095,4096,9000,-1,x,33554432,4294967296");
      case "float" -> random.nextInt(3) == 0 ? pick(FLOATS) : decimal();
      case "when" -> pick("NX,XX,GT,LT,gT,lt,no");
      case "ex" -> time(0, 1);
      case "px" -> time(0, 1000);
      case "exat" -> random.nextInt(8) == 0 ? "1" : time(ABSOLUTE_SECONDS, 1);
      case "pxat" -> random.nextInt(8) == 0 ? "1" : time(ABSOLUTE_SECONDS, 1000);
      default -> kind;
    };
  }

  private String time(long baseSeconds, int perSecond) {
    if (random.nextInt(6) == 0) {
      return pick(BAD_TIMES);
    }
    long seconds = baseSeconds + 1000 * (1 + (++times * 618_034) % 1_000_003);
    return Long.toString(seconds * perSecond + random.nextInt(perSecond));
  }

  private String decimal() {
    return String.format(
        Locale.ROOT,
        "%d.%de%d",
        random.nextInt(),
        random.nextLong() >>> 1,
        random.nextInt(-25, 15));
  }

  private String letters(String alphabet, int most) {
    StringBuilder text = new StringBuilder();
    for (int i = random.nextInt(most + 1); i > 0; i--) {
      text.append(alphabet.charAt(random.nextInt(alphabet.length())));
    }
    return text.toString();
  }

  private String pick(String choices) {
    String[] all = choices.split(",", -1);
    return all[random.nextInt(all.length)];
  }
}
