package io.aloha.tools.demo;

import com.google.errorprone.annotations.FormatMethod;
import io.aloha.cluster.HaltException;
import io.aloha.engine.host.EventLog;
import io.aloha.server.thread.DaemonThreads;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.client.StatusReply;
import io.aloha.tools.local.LocalResource;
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

  private final DemoCluster cluster;
  private final EventLog events;
  private List<FrontEndEndpoint> frontEnds = List.of();
  private boolean removed;

  private Demo(DemoCluster cluster, EventLog events) {
    this.cluster = cluster;
    this.events = events;
  }

  public static void onThisMachine(EventLog events) {
    new Demo(new ProcessDemoCluster(events), events).run();
  }

  /** Runs on the cluster that the file names as its current context, and on no other. */
  public static void onKubernetes(Path kubeconfig, EventLog events) {
    new Demo(new PodDemoCluster(new ExistingKubernetes(kubeconfig), events), events).run();
  }

  /** Runs on the Kubernetes of {@code aloha kube}, whose script is in the checkout. */
  public static void onLocalKubernetes(Path checkout, EventLog events) {
    new Demo(new PodDemoCluster(new LocalDemoKubernetes(checkout, events), events), events).run();
  }

  private void run() {
    DaemonThreads.atExit(() -> remove(false));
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
    frontEnds = cluster.start();
    awaitFullStrength(0);
    DemoBank bank =
        DemoBank.open(
            frontEnds.get(0), LocalResource.named(DemoCluster.CLUSTER).spec().backends.partitions);
    say("Opened %,d accounts that hold %,d in all", DemoBank.ACCOUNTS, DemoBank.TOTAL);
    failOver(bank);
    check(bank);
    long version = killEverything(bank);
    frontEnds = cluster.restart();
    awaitFullStrength(version);
    check(bank);
    say("A backup is taken, and then the cluster is lost with all its data");
    cluster.backUp();
    frontEnds = cluster.restore();
    awaitFullStrength(0);
    say("The backup is restored into %d partitions", DemoCluster.RESTORED_PARTITIONS);
    check(bank);
  }

  private void failOver(DemoBank bank) {
    say(
        "%d clients transfer money across partitions (MULTI, DECRBY, INCRBY, EXEC); another audits the total",
        DemoLoad.CLIENTS);
    DemoLoad load = bank.startLoad(frontEnds);
    try (load) {
      load.runFor(WARM_UP);
      StatusReply before = awaitStatus(StatusReply::ready);
      StatusReply.Node victim = before.primary(0);
      say("After %,d transfers, partition 0 loses its primary", load.transfers());
      load.takeLongestPause();
      cluster.kill(victim);
      StatusReply after = awaitStatus(status -> !status.primary(0).name().equals(victim.name()));
      load.awaitTransfers(FURTHER_TRANSFERS);
      Duration pause = load.takeLongestPause();
      say("%s took over. The longest pause was %,d ms", after.primary(0).name(), pause.toMillis());
      awaitFullStrength(before.version());
      load.awaitTransfers(FURTHER_TRANSFERS);
    }
    say(
        "%,d transfers were acknowledged and %,d audits were right, with %s",
        load.transfers(),
        load.audits(),
        load.errors().isEmpty() ? "no error for any client" : "the errors " + load.errors());
  }

  /** Gives the last membership version before the kill. */
  private long killEverything(DemoBank bank) {
    try (DemoLoad load = bank.startLoad(frontEnds)) {
      load.awaitTransfers(FURTHER_TRANSFERS);
      StatusReply last = awaitStatus(StatusReply::ready);
      say("Transfers run again, and the whole cluster goes down in the middle of them");
      cluster.killAll(last.nodes());
      return last.version();
    }
  }

  private void check(DemoBank bank) {
    frontEnds.forEach(bank::check);
    say(
        "Checked: the total is %,d, and each of the %,d balances matches the acknowledged transfers",
        DemoBank.TOTAL, DemoBank.ACCOUNTS);
  }

  private void awaitFullStrength(long afterVersion) {
    StatusReply status = awaitStatus(now -> now.ready() && now.version() > afterVersion);
    say(
        "At full strength: %d nodes, membership version %d",
        status.nodes().size(), status.version());
  }

  /** Waits until every front end has given such a status. */
  private StatusReply awaitStatus(Predicate<StatusReply> wanted) {
    return frontEnds.stream().map(frontEnd -> awaitStatus(frontEnd, wanted)).toList().get(0);
  }

  private static StatusReply awaitStatus(FrontEndEndpoint frontEnd, Predicate<StatusReply> wanted) {
    return DemoWait.forValue(
        () ->
            "the cluster is stuck: "
                + frontEnd.probe().map(StatusReply::detail).orElse(frontEnd + " is silent"),
        () -> frontEnd.probe().filter(status -> status.version() > 0).filter(wanted));
  }

  private synchronized void remove(boolean failed) {
    if (!removed) {
      removed = true;
      try {
        cluster.remove(failed);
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
