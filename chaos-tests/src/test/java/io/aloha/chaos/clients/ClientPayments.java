package io.aloha.chaos.clients;

import io.aloha.client.Transaction;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Reply;
import java.util.List;

/** Payments from the left account to the right one, in the Java client's terms. */
final class ClientPayments {
  static final Bytes FROM = Bytes.of(ClientTestBase.LEFT);
  static final Bytes TO = Bytes.of(ClientTestBase.RIGHT);
  static final List<Bytes> ACCOUNTS = List.of(FROM, TO);

  private ClientPayments() {}

  static List<Bytes> amount(long amount) {
    return List.of(Bytes.of(amount));
  }

  static Reply receipt(long from, long to) {
    return Reply.of(List.of(Reply.of(from), Reply.of(to)));
  }

  /** Moves 1, and gives the balance that received it. */
  static long payOne(Transaction transaction) {
    transaction.put(FROM, Bytes.of(transaction.get(FROM).toLong() - 1));
    transaction.put(TO, Bytes.of(transaction.get(TO).toLong() + 1));
    return transaction.get(TO).toLong();
  }
}
