package io.aloha.server.demo;

/** An amount moved from one account to another. Accounts are numbered from 0. */
record Transfer(int from, int to, long amount) {
  void applyTo(long[] balances) {
    balances[from] -= amount;
    balances[to] += amount;
  }
}
