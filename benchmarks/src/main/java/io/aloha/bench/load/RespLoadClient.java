package io.aloha.bench.load;

/**
 * Makes one connection's transactions, and judges their replies. Each unanswered transaction has a
 * slot, a number below the pipeline's depth, under which the client can remember it.
 */
public interface RespLoadClient {
  /** Writes a new transaction's commands, and gives the number of their replies. */
  int begin(int slot, RequestBuffer out);

  /**
   * Takes those replies, and gives 0 if the transaction is over. With a depth of 1 it may instead
   * write more commands, and give the number of their replies.
   */
  int answered(int slot, ReplySummary answer, RequestBuffer out);
}
