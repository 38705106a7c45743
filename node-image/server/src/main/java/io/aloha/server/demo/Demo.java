package io.aloha.server.demo;

import com.google.errorprone.annotations.FormatMethod;
import io.aloha.engine.host.Events;
import io.aloha.engine.host.HaltException;
import io.aloha.server.client.ClusterStatus;
import io.aloha.server.client.Endpoint;
import io.aloha.server.local.Resource;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import redis.clients.jedis.exceptions.JedisException;

/** The scenario. It returns if every check held, and else throws {@link HaltException}. */
public final class Demo {
  private static final Duration WARM_UP = Duration.ofSeconds(4);
  private static final int FURTHER_TRANSFERS = 20;

  private final Stage stage;
  private final Events events;
  private List<Endpoint> frontEnds = List.of();
  private boolean removed;

  private Demo(Stage stage, Events events) {
    this.stage = stage;
    this.events = events;
  }

  public static void onThisMachine(Events events) {
    new Demo(new ProcessStage(events), events).run();
  }

  /** Runs on the cluster that the file names as its current context, and on no other. */
  public static void onKubernetes(Path kubeconfig, Events events) {
    new Demo(new PodStage(new GivenKubernetes(kubeconfig), events), events).run();
  }

  /** Runs on the Kubernetes of {@code aloha kube}, whose script is in the checkout. */
  public static void onLocalKubernetes(Path checkout, Events events) {
    new Demo(new PodStage(new LocalKubernetes(checkout, events), events), events).run();
  }

  private void run() {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> remove(false), "shutdown"));
    boolean failed = true;
    try {
      play();
      failed = false;
    } catch (JedisException e) {
      throw new HaltException("a request failed although the cluster was ready: " + e.getMessage());
    } finally {
      remove(failed);
    }
    events.info("All checks held.");
  }

  private void play() {
    frontEnds = stage.start();
    awaitFullStrength(0);
    Bank bank =
        Bank.open(frontEnds.get(0), Resource.named(Stage.CLUSTER).spec().backends.partitions);
    say("Opened %,d accounts that hold %,d in all", Bank.ACCOUNTS, Bank.TOTAL);
    failOver(bank);
    check(bank);
    long version = killEverything(bank);
    frontEnds = stage.restart();
    awaitFullStrength(version);
    check(bank);
    say("A backup is taken, and then the cluster is lost with all its data");
    stage.backUp();
    frontEnds = stage.restore();
    awaitFullStrength(0);
    say("The backup is restored into %d partitions", Stage.RESTORED_PARTITIONS);
    check(bank);
  }

  private void failOver(Bank bank) {
    say(
        "%d clients transfer money across partitions (MULTI, DECRBY, INCRBY, EXEC); another audits the total",
        Trade.TELLERS);
    Trade trade = bank.trade(frontEnds);
    try (trade) {
      trade.runFor(WARM_UP);
      ClusterStatus before = awaitStatus(ClusterStatus::ready);
      ClusterStatus.Node victim = before.primary(0);
      say("After %,d transfers, partition 0 loses its primary", trade.transfers());
      trade.takeLongestPause();
      stage.kill(victim);
      ClusterStatus after = awaitStatus(status -> !status.primary(0).name().equals(victim.name()));
      trade.awaitTransfers(FURTHER_TRANSFERS);
      Duration pause = trade.takeLongestPause();
      say("%s took over. The longest pause was %,d ms", after.primary(0).name(), pause.toMillis());
      awaitFullStrength(before.version());
      trade.awaitTransfers(FURTHER_TRANSFERS);
    }
    say(
        "%,d transfers were acknowledged and %,d audits were right, with %s",
        trade.transfers(),
        trade.audits(),
        trade.errors().isEmpty() ? "no error for any client" : "the errors " + trade.errors());
  }

  /** Gives the last membership version before the kill. */
  private long killEverything(Bank bank) {
    try (Trade trade = bank.trade(frontEnds)) {
      trade.awaitTransfers(FURTHER_TRANSFERS);
      ClusterStatus last = awaitStatus(ClusterStatus::ready);
      say("Transfers run again, and the whole cluster goes down in the middle of them");
      stage.killAll(last.nodes());
      return last.version();
    }
  }

  private void check(Bank bank) {
    frontEnds.forEach(bank::check);
    say(
        "Checked: the total is %,d, and each of the %,d balances matches the acknowledged transfers",
        Bank.TOTAL, Bank.ACCOUNTS);
  }

  private void awaitFullStrength(long afterVersion) {
    ClusterStatus status = awaitStatus(now -> now.ready() && now.version() > afterVersion);
    say(
        "At full strength: %d nodes, membership version %d",
        status.nodes().size(), status.version());
  }

  /** Waits until every front end has given such a status. */
  private ClusterStatus awaitStatus(Predicate<ClusterStatus> wanted) {
    return frontEnds.stream().map(frontEnd -> awaitStatus(frontEnd, wanted)).toList().get(0);
  }

  private static ClusterStatus awaitStatus(Endpoint frontEnd, Predicate<ClusterStatus> wanted) {
    return Waiting.forValue(
        () ->
            "the cluster is stuck: "
                + frontEnd.probe().map(ClusterStatus::detail).orElse(frontEnd + " is silent"),
        () -> frontEnd.probe().filter(status -> status.version() > 0).filter(wanted));
  }

  private synchronized void remove(boolean failed) {
    if (!removed) {
      removed = true;
      try {
        stage.remove(failed);
      } catch (HaltException leftOver) {
        events.warn("Could not clean up: " + leftOver.getMessage());
      }
    }
  }

  @FormatMethod
  private void say(String format, Object... values) {
    events.info(String.format(Locale.ROOT, format, values));
  }
}
