package io.aloha.chaos.clients;

import static io.aloha.chaos.clients.ClientPayments.ACCOUNTS;
import static io.aloha.chaos.clients.ClientPayments.FROM;
import static io.aloha.chaos.clients.ClientPayments.amount;
import static io.aloha.chaos.clients.ClientPayments.receipt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import io.aloha.chaos.clients.FaultyProxy.Fault;
import io.aloha.client.AbortedException;
import io.aloha.client.AlohaClient;
import io.aloha.client.BlockingClient;
import io.aloha.client.NotRunException;
import io.aloha.client.OutcomeUnknownException;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Reply;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The Java client while connections break and front ends stop. */
@Tag("slow")
class JavaClientFaultsIT extends ClientTestBase {
  @AutoClose private FaultyProxy proxy;
  @AutoClose private AlohaClient client;
  private BlockingClient blocking;

  @BeforeEach
  void connectThroughProxy() throws IOException {
    proxy = new FaultyProxy(cluster);
    client = clientOf(proxy.addresses()).build();
    blocking = client.blocking();
  }

  @AfterEach
  void everyFaultStruck() {
    assertThat(proxy.allStruck()).isTrue();
  }

  @ParameterizedTest
  @EnumSource(names = {"LOSE_REPLY", "FALL_SILENT"})
  void callWithoutAReplyRunsOnceAndGetsItsFirstReply(Fault fault) {
    proxy.plan("FCALL", fault);

    assertThat(blocking.call("transfer", ACCOUNTS, amount(10))).isEqualTo(receipt(90, 110));
    assertThat(balances()).isEqualTo("90 110");
  }

  @Test
  void abortWithoutAReplyIsStillAnAbort() {
    proxy.plan("FCALL", Fault.LOSE_REPLY);

    assertThatExceptionOfType(AbortedException.class)
        .isThrownBy(() -> blocking.call("transfer", ACCOUNTS, amount(101)));
  }

  @Test
  void attemptThatArrivesLateDoesNotUndoALaterWrite() {
    proxy.plan("MSET", Fault.HOLD);
    blocking.putAll(Map.of(FROM, Bytes.of(1)));
    blocking.putAll(Map.of(FROM, Bytes.of(2)));
    proxy.deliverHeld();

    assertThat(balances()).isEqualTo("2 100");
  }

  @ParameterizedTest
  @EnumSource(names = {"LOSE_REPLY", "FALL_SILENT"})
  void commitWithoutAReplyCountsOnce(Fault fault) {
    proxy.plan("EXEC", fault);

    assertThat(blocking.transact(ClientPayments::payOne)).isEqualTo(101);
    assertThat(balances()).isEqualTo("99 101");
  }

  @Test
  void commitThatArrivesAfterItWasSettledDoesNotRun() {
    proxy.plan("EXEC", Fault.HOLD);
    AtomicInteger runs = new AtomicInteger();
    long paid =
        blocking.transact(
            transaction -> {
              // What the held block watches has not changed, so only its token can stop it.
              if (runs.incrementAndGet() == 2) {
                proxy.deliverHeld();
              }
              return ClientPayments.payOne(transaction);
            });

    assertThat(runs).hasValue(2);
    assertThat(paid).isEqualTo(101);
    assertThat(balances()).isEqualTo("99 101");
  }

  @Test
  void bodyThatSwallowsAFailedReadRunsAgain() {
    proxy.plan("MGET", Fault.LOSE_REPLY);
    long paid =
        blocking.transact(
            transaction -> {
              try {
                return ClientPayments.payOne(transaction);
              } catch (NotRunException swallowed) {
                transaction.delete(FROM);
                return -1L;
              }
            });

    assertThat(paid).isEqualTo(101);
  }

  @Test
  void writeWhoseTokenWasRefusedIsNotSentAgain() {
    proxy.plan("ALOHA.ONCE", Fault.REFUSE);
    proxy.plan("FCALL", Fault.LOSE_REPLY);
    assertThatExceptionOfType(OutcomeUnknownException.class)
        .isThrownBy(() -> blocking.call("transfer", ACCOUNTS, amount(10)));
    proxy.plan("ALOHA.ONCE", Fault.REFUSE);
    proxy.plan("EXEC", Fault.LOSE_REPLY);
    assertThatExceptionOfType(OutcomeUnknownException.class)
        .isThrownBy(() -> blocking.transact(ClientPayments::payOne));

    assertThat(balances()).isEqualTo("89 111");
  }

  @Test
  void writeThatWasSentIsUnknownWhenLaterAttemptsFail() {
    proxy.plan("FCALL", Fault.FALL_SILENT);
    try (AlohaClient stuck = clientOf(proxy.addresses()[0]).build()) {
      CompletableFuture<Reply> call = stuck.call("transfer", ACCOUNTS, amount(10));
      await().atMost(ClientTestCluster.PATIENCE).until(() -> balances().equals("90 110"));
      stuck.close();

      assertThat(call)
          .failsWithin(ClientTestCluster.PATIENCE)
          .withThrowableThat()
          .withCauseInstanceOf(OutcomeUnknownException.class);
    }
  }

  @Test
  void writeThatReachedNoFrontEndDidNotRun() {
    try (ReservedPorts ports = new ReservedPorts()) {
      String nobody = FrontEndEndpoint.local(ports.anyRun(1)).toString();
      try (AlohaClient lonely = clientOf(nobody).timeout(Duration.ofMillis(300)).build()) {
        assertThatExceptionOfType(NotRunException.class)
            .isThrownBy(() -> lonely.blocking().call("transfer", ACCOUNTS, amount(1)))
            .withMessageContaining("cannot connect to " + nobody);
      }
    }
  }

  @Test
  void everyIncrementLandsOnceWhileFrontEndsStop() throws Exception {
    Bytes source = Bytes.of(ClientTestCluster.keyOn(0, "source"));
    Bytes counter = Bytes.of(ClientTestCluster.keyOn(1, "counter"));
    AtomicLong calls = new AtomicLong();
    AtomicLong commits = new AtomicLong();
    AtomicBoolean running = new AtomicBoolean(true);
    ExecutorService threads = Executors.newCachedThreadPool();
    try (AlohaClient direct = clientOf(cluster.addresses()).build()) {
      direct.putAll(Map.of(source, Bytes.of(Long.MAX_VALUE))).join();
      Runnable calling =
          () ->
              Stream.generate(() -> direct.call("transfer", List.of(source, counter), amount(1)))
                  .limit(50)
                  .toList()
                  .forEach(call -> call.thenRun(calls::incrementAndGet).join());
      Runnable committing =
          () -> direct.transact(ClientPayments::payOne).thenRun(commits::incrementAndGet).join();
      List<Future<?>> loads = new ArrayList<>();
      for (Runnable work : List.of(calling, calling, committing, committing, committing)) {
        loads.add(threads.submit(() -> repeat(work, running)));
      }
      for (int round = 0; round < 4; round++) {
        awaitProgress(loads, calls, commits);
        cluster.stop(round % 2);
        awaitProgress(loads, calls, commits);
        cluster.start(round % 2);
      }
      running.set(false);
      for (Future<?> load : loads) {
        load.get();
      }

      assertThat(direct.getAll(List.of(counter)).join().get(counter).toLong())
          .isEqualTo(calls.get());
      assertThat(balances()).isEqualTo((100 - commits.get()) + " " + (100 + commits.get()));
    } finally {
      running.set(false);
      threads.shutdown();
    }
  }

  private static void repeat(Runnable work, AtomicBoolean running) {
    while (running.get()) {
      work.run();
    }
  }

  private static void awaitProgress(List<Future<?>> loads, AtomicLong calls, AtomicLong commits) {
    long enoughCalls = calls.get() + 200;
    long enoughCommits = commits.get() + 5;
    await()
        .atMost(ClientTestCluster.PATIENCE)
        .until(
            () ->
                loads.stream().anyMatch(Future::isDone)
                    || (calls.get() >= enoughCalls && commits.get() >= enoughCommits));
  }
}
