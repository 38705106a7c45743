package io.aloha.tools.demo;

/** An amount moved from one account to another. Accounts are numbered from 0. */
record DemoTransfer(int from, int to, long amount) {
  void applyTo(long[] balances) {
    balances[from] -= amount;
    balances[to] += amount;
  }
}
