package io.aloha.tools.demo;

import io.aloha.cluster.HaltException;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.tools.client.FrontEndEndpoint;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import redis.clients.jedis.Jedis;
import redis.clients.jedis.util.JedisClusterCRC16;

/** Accounts in the database, and the books kept outside it that say what they must hold. */
public final class DemoBank {
  static final int ACCOUNTS = 100;
  static final long OPENING_BALANCE = 1_000_000;
  static final long TOTAL = ACCOUNTS * OPENING_BALANCE;
  static final Duration REPLY_TIMEOUT = Duration.ofSeconds(60);

  private static final int LARGEST_AMOUNT = 100;

  private final int partitions;
  private final int[] partitionOfAccount;
  private final List<TransferJournal> journals = new ArrayList<>();

  DemoBank(int partitions) {
    this.partitions = partitions;
    SlotMap slots = SlotMap.even(partitions);
    partitionOfAccount =
        accountKeys().mapToInt(key -> slots.partitionOf(JedisClusterCRC16.getSlot(key))).toArray();
  }

  /** Opens the accounts in a cluster with that many partitions. */
  public static DemoBank open(FrontEndEndpoint frontEnd, int partitions) {
    String balance = Long.toString(OPENING_BALANCE);
    try (Jedis jedis = frontEnd.connect(REPLY_TIMEOUT)) {
      jedis.mset(accountKeys().flatMap(key -> Stream.of(key, balance)).toArray(String[]::new));
    }
    return new DemoBank(partitions);
  }

  /** Starts clients and an auditor, spread over the front ends. */
  public DemoLoad startLoad(List<FrontEndEndpoint> frontEnds) {
    return new DemoLoad(this, frontEnds);
  }

  /**
   * Compares the database with the books. Nobody may be trading.
   *
   * @throws HaltException naming the first difference
   */
  public void check(FrontEndEndpoint frontEnd) {
    try (Jedis jedis = frontEnd.connect(REPLY_TIMEOUT)) {
      compare(jedis.mget(keys()));
    }
  }

  /** The accounts, then the journals. */
  synchronized String[] keys() {
    return Stream.concat(accountKeys(), journals.stream().map(TransferJournal::key))
        .toArray(String[]::new);
  }

  /** Checks the values of {@link #keys}. The total alone would survive losing every transfer. */
  synchronized void compare(List<@Nullable String> values) {
    checkTotal(values.subList(0, ACCOUNTS));
    long[] expected = new long[ACCOUNTS];
    Arrays.fill(expected, OPENING_BALANCE);
    for (int i = 0; i < journals.size(); i++) {
      journals.get(i).settle(number(values.get(ACCOUNTS + i)), expected);
    }
    for (int account = 0; account < ACCOUNTS; account++) {
      if (number(values.get(account)) != expected[account]) {
        throw new HaltException(
            "check failed: %s holds %s, but the acknowledged transfers leave %d"
                .formatted(key(account), values.get(account), expected[account]));
      }
    }
  }

  static void audit(Jedis jedis) {
    checkTotal(jedis.mget(accountKeys().toArray(String[]::new)));
  }

  synchronized TransferJournal newJournal() {
    TransferJournal journal = new TransferJournal("transfers:" + journals.size(), ACCOUNTS);
    journals.add(journal);
    return journal;
  }

  /** A transfer between accounts on different partitions, if there are several. */
  DemoTransfer draw(RandomGenerator random) {
    while (true) {
      int from = random.nextInt(ACCOUNTS);
      int to = random.nextInt(ACCOUNTS);
      if (partitions == 1 ? from != to : partitionOfAccount[from] != partitionOfAccount[to]) {
        return new DemoTransfer(from, to, 1 + random.nextInt(LARGEST_AMOUNT));
      }
    }
  }

  static String key(int account) {
    return "account:" + account;
  }

  private static void checkTotal(List<@Nullable String> balances) {
    long total = balances.stream().mapToLong(DemoBank::number).sum();
    if (total != TOTAL) {
      throw new HaltException(
          "check failed: the accounts hold %d in all, not %d".formatted(total, TOTAL));
    }
  }

  private static Stream<String> accountKeys() {
    return IntStream.range(0, ACCOUNTS).mapToObj(DemoBank::key);
  }

  private static long number(@Nullable String value) {
    return value == null ? 0 : Long.parseLong(value);
  }
}
