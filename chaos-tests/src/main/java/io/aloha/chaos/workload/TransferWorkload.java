package io.aloha.chaos.workload;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Transfers that abort without funds, and audits of the total. Each goes between a shared account
 * and the client's own wallet. After an unknown outcome the client takes a new wallet, so the old
 * one's balance tells at the end whether that transfer ran, and every account is checked exactly.
 */
final class TransferWorkload implements ChaosWorkload {
  private static final int SHARED = 5;

  /** All of it starts in account 0. The others, and the wallets, are often short of funds. */
  private static final long TOTAL = 1_000_000_000;

  private static final int LARGEST_AMOUNT = 100;

  /** Only its client touches it, until the end. */
  private static final class Wallet {
    final String key;
    long balance;
    int doubtfulAccount;
    long doubtfulGain;

    Wallet(String key) {
      this.key = key;
    }
  }

  private final HistoryRecorder recorder;
  private final AtomicLongArray shared = new AtomicLongArray(SHARED);
  private final List<Wallet> wallets = new CopyOnWriteArrayList<>();

  TransferWorkload(HistoryRecorder recorder) {
    this.recorder = recorder;
    shared.set(0, TOTAL);
  }

  @Override
  public String name() {
    return "transfers";
  }

  @Override
  public void open(RecordingSession session) {
    session.insist(WorkloadRequest.write("SETNX", List.of(account(0), Long.toString(TOTAL))));
  }

  @Override
  public Runnable client(RecordingSession session, RandomGenerator random) {
    return new Runnable() {
      private Wallet wallet = newWallet();

      @Override
      public void run() {
        if (random.nextInt(5) == 0) {
          audit(session);
        } else if (transfer(session, wallet, random).unknown()) {
          wallet = newWallet();
        }
      }
    };
  }

  @Override
  public void verify(RecordingSession session) {
    WorkloadReply balances = session.insist(WorkloadRequest.read("MGET", keys()));
    long[] expected = IntStream.range(0, SHARED).mapToLong(shared::get).toArray();
    int index = SHARED;
    for (Wallet wallet : wallets) {
      long found = balances.number(index++);
      if (found == wallet.balance + wallet.doubtfulGain) {
        expected[wallet.doubtfulAccount] -= wallet.doubtfulGain;
      } else {
        compare(wallet.key, found, wallet.balance);
      }
    }
    for (int account = 0; account < SHARED; account++) {
      compare(account(account), balances.number(account), expected[account]);
    }
  }

  private WorkloadReply transfer(RecordingSession session, Wallet wallet, RandomGenerator random) {
    boolean paying = random.nextInt(5) < 3;
    int account = paying && random.nextBoolean() ? 0 : random.nextInt(SHARED);
    long amount = 1L + random.nextInt(LARGEST_AMOUNT);
    long gain = paying ? -amount : amount;
    String from = paying ? wallet.key : account(account);
    String to = paying ? account(account) : wallet.key;
    WorkloadReply reply =
        session.send(
            WorkloadRequest.write(
                "FCALL", List.of("transfer", "2", from, to, Long.toString(amount))));
    if (reply.unknown()) {
      wallet.doubtfulAccount = account;
      wallet.doubtfulGain = gain;
    } else if (reply.committed()) {
      wallet.balance += gain;
      shared.addAndGet(account, -gain);
      compare(wallet.key, reply.number(paying ? 0 : 1), wallet.balance);
      if (reply.number(0) < 0) {
        recorder.violated(
            "a transfer of %d left %s at %d".formatted(amount, from, reply.number(0)));
      }
    } else if (reply.declined() && (paying ? wallet.balance >= amount : account == 0)) {
      recorder.violated("%s has %d to give, but got: %s".formatted(from, amount, reply.value()));
    }
    return reply;
  }

  private void audit(RecordingSession session) {
    List<String> keys = keys();
    WorkloadReply balances = session.send(WorkloadRequest.read("MGET", keys));
    // A wallet that was opened meanwhile may hold some of the money.
    if (balances.committed() && keys.size() == SHARED + wallets.size()) {
      long total = IntStream.range(0, keys.size()).mapToLong(balances::number).sum();
      if (total != TOTAL) {
        recorder.violated(
            "an audit through %s found %d in all accounts, not %d"
                .formatted(balances.operation().frontEnd(), total, TOTAL));
      }
    }
  }

  private void compare(String key, long found, long expected) {
    if (found != expected) {
      recorder.violated(
          "%s holds %d, but the acknowledged transfers leave %d".formatted(key, found, expected));
    }
  }

  private Wallet newWallet() {
    Wallet wallet = new Wallet(WorkloadClients.KEY_PREFIX + "wallet:" + recorder.nextId());
    wallets.add(wallet);
    return wallet;
  }

  private List<String> keys() {
    List<String> keys = new ArrayList<>();
    IntStream.range(0, SHARED).forEach(account -> keys.add(account(account)));
    wallets.forEach(wallet -> keys.add(wallet.key));
    return keys;
  }

  private static String account(int number) {
    return WorkloadClients.KEY_PREFIX + "account:" + number;
  }
}
