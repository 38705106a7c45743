package io.aloha.chaos.clients;

import static io.aloha.chaos.clients.ClientPayments.ACCOUNTS;
import static io.aloha.chaos.clients.ClientPayments.FROM;
import static io.aloha.chaos.clients.ClientPayments.TO;
import static io.aloha.chaos.clients.ClientPayments.amount;
import static io.aloha.chaos.clients.ClientPayments.receipt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

import io.aloha.client.AbortedException;
import io.aloha.client.AlohaClient;
import io.aloha.client.BlockingClient;
import io.aloha.client.NotRunException;
import io.aloha.client.Transaction;
import io.aloha.procedure.Bytes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Java client on a sound cluster. */
class JavaClientIT extends ClientTestBase {
  @AutoClose private final AlohaClient client = clientOf(cluster.addresses()).build();
  private final BlockingClient blocking = client.blocking();

  @Test
  void anyBytesComeBackAndMissingKeysAreLeftOut() {
    Bytes odd = Bytes.of(new byte[] {0, -1, '\r', '\n'});
    Map<Bytes, Bytes> values =
        Map.of(odd, Bytes.of(""), FROM, Bytes.of("QUEUED"), TO, Bytes.of(new byte[3 << 20]));
    blocking.putAll(values);
    blocking.putAll(Map.of());

    assertThat(blocking.getAll(List.of(odd, FROM, Bytes.of("missing"), TO, odd))).isEqualTo(values);
    assertThat(blocking.getAll(List.of())).isEmpty();
  }

  @Test
  void thePastIsReadByVersionAndByTime() {
    Map<Bytes, Bytes> before = blocking.getAll(ACCOUNTS);
    long version = blocking.version();
    Instant time = Instant.now().plusSeconds(1);
    await().until(() -> Instant.now().isAfter(time.plusMillis(1)));
    assertThat(blocking.call("transfer", ACCOUNTS, amount(30))).isEqualTo(receipt(70, 130));

    assertThat(blocking.getAllAt(version, ACCOUNTS)).isEqualTo(before);
    assertThat(blocking.getAllAt(time, ACCOUNTS)).isEqualTo(before);
    assertThat(blocking.getAllAt(blocking.version(), ACCOUNTS)).containsEntry(TO, Bytes.of(130));
    assertThatExceptionOfType(NotRunException.class)
        .isThrownBy(() -> blocking.getAllAt(Long.MAX_VALUE, ACCOUNTS))
        .withMessageContaining("not in the past");
  }

  @Test
  void abortAndRefusalAreToldApart() {
    assertThatExceptionOfType(AbortedException.class)
        .isThrownBy(() -> blocking.call("transfer", ACCOUNTS, amount(101)))
        .withMessage("insufficient funds");
    assertThatExceptionOfType(NotRunException.class)
        .isThrownBy(() -> blocking.call("nothing", ACCOUNTS, amount(1)))
        .withMessage("ERR Function not found");
    assertThat(balances()).isEqualTo("100 100");
  }

  @ParameterizedTest
  @NullSource
  @ValueSource(strings = "wrong")
  void badPasswordIsNotRetried(String password) {
    try (AlohaClient stranger = clientOf(cluster.addresses()).password(password).build()) {
      assertThatExceptionOfType(NotRunException.class)
          .isThrownBy(() -> stranger.blocking().version())
          .withMessageContaining("check the client's password");
    }
  }

  @Test
  void transactionSeesItsOwnWritesAndOthersSeeThemAtItsEnd() {
    Transaction ended =
        blocking.transact(
            transaction -> {
              transaction.delete(FROM);
              transaction.put(TO, Bytes.of(7));
              assertThat(transaction.getAll(ACCOUNTS)).isEqualTo(Map.of(TO, Bytes.of(7)));
              assertThat(balances()).isEqualTo("100 100");
              return transaction;
            });

    assertThat(blocking.getAll(ACCOUNTS)).isEqualTo(Map.of(TO, Bytes.of(7)));
    assertThatIllegalStateException().isThrownBy(() -> ended.put(TO, Bytes.of(8)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"returns", "writes", "throws"})
  void bodyThatReadAcrossAnotherWriteRunsAgain(String ending) {
    List<Long> totals = new ArrayList<>();
    long result =
        blocking.transact(
            transaction -> {
              long total = transaction.get(FROM).toLong();
              if (totals.isEmpty()) {
                blocking.call("transfer", ACCOUNTS, amount(5));
              }
              total += transaction.get(TO).toLong();
              totals.add(total);
              if (ending.equals("writes")) {
                transaction.put(Bytes.of("total"), Bytes.of(total));
              } else if (ending.equals("throws") && total != 200) {
                throw new IllegalStateException("money is missing");
              }
              return total;
            });

    assertThat(totals).containsExactly(205L, 200L);
    assertThat(result).isEqualTo(200);
  }

  @Test
  void bodyThatThrowsWritesNothing() {
    RuntimeException thrown = new IllegalStateException("no");
    assertThat(
            client.transact(
                transaction -> {
                  ClientPayments.payOne(transaction);
                  throw thrown;
                }))
        .failsWithin(ClientTestCluster.PATIENCE)
        .withThrowableThat()
        .havingCause()
        .isSameAs(thrown);
    assertThat(blocking.transact(ClientPayments::payOne)).isEqualTo(101);
  }

  @Test
  void transactionOverALimitWritesNothingAndSaysWhy() {
    assertThatExceptionOfType(NotRunException.class)
        .isThrownBy(
            () ->
                blocking.transact(
                    transaction -> {
                      transaction.delete(Bytes.of(new byte[70_000]));
                      return ClientPayments.payOne(transaction);
                    }))
        .withMessageContaining("64 KiB");
    assertThat(balances()).isEqualTo("100 100");
  }

  @Test
  void callbackMayBlockOnTheClient() {
    assertThat(client.version().thenApply(version -> blocking.getAllAt(version, ACCOUNTS)).join())
        .hasSize(2);
  }

  @Test
  void closedClientRunsNothing() {
    blocking.version();
    client.close();

    assertThatExceptionOfType(NotRunException.class)
        .isThrownBy(() -> blocking.call("transfer", ACCOUNTS, amount(1)))
        .withMessage("the client is closed");
    assertThatExceptionOfType(NotRunException.class)
        .isThrownBy(() -> blocking.transact(ClientPayments::payOne));
  }
}
