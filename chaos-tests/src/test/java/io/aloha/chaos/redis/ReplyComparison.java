package io.aloha.chaos.redis;

import io.aloha.chaos.redis.RawRespClient.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Compares replies exactly, but for the order of keys, a random key, and the two clocks. */
final class ReplyComparison {
  private static final long CLOCK_SECONDS = 300;

  private ReplyComparison() {}

  /** Describes each reply that differs. */
  static List<String> differences(List<List<String>> commands, List<Reply> redis, List<Reply> own) {
    List<String> found = new ArrayList<>();
    List<String> queued = new ArrayList<>();
    for (int i = 0; i < commands.size(); i++) {
      String name = commands.get(i).get(0);
      Reply wanted = redis.get(i);
      Reply given = own.get(i);
      boolean block = name.equals("EXEC") && wanted.type() == '*' && !wanted.text().equals("-1");
      if (!(block ? agreeAll(queued, wanted, given) : agree(name, wanted, given))) {
        found.add("%s: Redis gave %s and ALOHA %s".formatted(commands.get(i), wanted, given));
      }
      if (wanted.toString().equals("+QUEUED")) {
        queued.add(name);
      }
    }
    return found;
  }

  private static boolean agreeAll(List<String> names, Reply redis, Reply own) {
    return own.type() == '*'
        && own.elements().size() == names.size()
        && IntStream.range(0, names.size())
            .allMatch(i -> agree(names.get(i), redis.elements().get(i), own.elements().get(i)));
  }

  private static boolean agree(String name, Reply redis, Reply own) {
    if (redis.equals(own) || redis.type() != own.type() || redis.type() == '-') {
      return redis.equals(own);
    }
    return switch (name) {
      case "KEYS" -> sorted(redis).equals(sorted(own));
      case "SCAN" ->
          redis.elements().get(0).equals(own.elements().get(0))
              && agree("KEYS", redis.elements().get(1), own.elements().get(1));
      case "RANDOMKEY" -> !redis.text().equals("-1") && !own.text().equals("-1");
      case "TTL" -> near(redis, own, 1, false);
      case "PTTL" -> near(redis, own, 1000, false);
      case "EXPIRETIME" -> near(redis, own, 1, true);
      case "PEXPIRETIME" -> near(redis, own, 1000, true);
      default -> false;
    };
  }

  /** A time that was given as such must come back exactly. */
  private static boolean near(Reply redis, Reply own, int perSecond, boolean isTime) {
    long wanted = Long.parseLong(redis.text());
    long given = Long.parseLong(own.text());
    long seconds = wanted / perSecond;
    boolean absolute = isTime && seconds / RandomCommands.ABSOLUTE_SECONDS == 1;
    return wanted > 0
        && given > 0
        && !absolute
        && Math.abs(wanted - given) < CLOCK_SECONDS * perSecond;
  }

  private static List<String> sorted(Reply keys) {
    return keys.elements().stream().map(Reply::toString).sorted().toList();
  }
}
