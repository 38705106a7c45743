package io.aloha.operator.election;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aloha.operator.election.LeaseElection.Stage;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.core.ConditionFactory;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** fabric8's real elector runs against a small server, and the watchdog on a clock set by hand. */
@Tag("slow")
class LeaseElectionTest {
  private static final String LEASE_OF =
      """
      {"holderIdentity": "%s", "leaseDurationSeconds": 15, "leaseTransitions": 0,
       "acquireTime": "2000-01-01T00:00:00.000000Z", "renewTime": "2999-01-01T00:00:00.000000Z"}""";

  private record Halt(String reason, @Nullable Throwable cause) {}

  private final AtomicLong nanos = new AtomicLong();
  private final CountDownLatch startBegan = new CountDownLatch(1);
  private final CountDownLatch startMayEnd = new CountDownLatch(1);
  private final CompletableFuture<Halt> halted = new CompletableFuture<>();
  private LeaseServer server;
  private KubernetesClient client;
  private LeaseElection election;

  @BeforeEach
  void prepare() throws IOException {
    server = new LeaseServer();
    client = server.newClient();
    election =
        new LeaseElection(client, "this-pod", new SlowStarter(), Duration.ofMillis(5), nanos::get);
  }

  @AfterEach
  void stop() {
    election.stop();
    client.close();
    server.close();
  }

  @Test
  void electorThatGaveUpOnAMalformedLeaseEndsTheProcessAfterAMinute() {
    server.setSpec("{\"holderIdentity\": \"another-pod\"}");
    election.start();
    eventually().until(() -> server.reads() > 0);

    advance(60);
    assertRunning();
    advance(1);

    assertThat(awaitHalt().reason())
        .isEqualTo("the election has stopped; check the Lease aloha-operator, or delete it");
  }

  @Test
  void standbyThatKeepsAskingForTheLeaseIsLeftRunning() {
    server.setSpec(LEASE_OF.formatted("another-pod"));
    election.start();

    passWhileTheElectorWorks(300);

    assertRunning();
    assertThat(election.stage()).isEqualTo(Stage.STANDBY);
  }

  @Test
  void startThatHangsEndsTheProcessAfterThreeMinutesAndShowsWhereItWaits() {
    winTheLease();

    passWhileTheElectorWorks(180);
    assertRunning();
    advance(1);

    Halt halt = awaitHalt();
    assertThat(halt.reason()).isEqualTo("the operator has not started in 3 minutes");
    assertThat(halt.cause()).hasStackTraceContaining("SlowStarter.startWork");
  }

  @Test
  void startThatFinishesInTimeLeadsOn() {
    winTheLease();
    passWhileTheElectorWorks(170);
    startMayEnd.countDown();
    eventually().until(() -> election.stage() == Stage.LEADING);

    passWhileTheElectorWorks(30);

    assertRunning();
  }

  private void winTheLease() {
    server.setSpec(LEASE_OF.formatted("this-pod"));
    election.start();
    eventually().until(() -> startBegan.getCount() == 0);
  }

  /** Each step is as long as a leader may go without a renewal. */
  private void passWhileTheElectorWorks(int seconds) {
    for (int passed = 0; passed < seconds; passed += 10) {
      advance(10);
      // The first round may have read the clock before it moved. The third shows the second done.
      int before = server.reads();
      eventually().until(() -> server.reads() >= before + 3);
    }
  }

  private void advance(int seconds) {
    nanos.addAndGet(Duration.ofSeconds(seconds).toNanos());
  }

  private void assertRunning() {
    election.checkDeadlines();
    assertThat(halted).isNotDone();
  }

  /** Only the election's own timer runs the watchdog here. */
  private Halt awaitHalt() {
    eventually().until(halted::isDone);
    return halted.join();
  }

  private static ConditionFactory eventually() {
    return await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(5));
  }

  private final class SlowStarter implements LeaseElection.Candidate {
    @Override
    public void startWork() {
      startBegan.countDown();
      try {
        startMayEnd.await();
      } catch (InterruptedException stopping) {
        Thread.currentThread().interrupt();
      }
    }

    @Override
    public void stopWork() {}

    @Override
    public void halt(String reason, @Nullable Throwable cause) {
      halted.complete(new Halt(reason, cause));
    }
  }
}
