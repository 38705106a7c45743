package io.aloha.chaos.kubernetes;

/** A loopback port that leads to a front end. */
interface LocalPort extends AutoCloseable {
  int port();

  @Override
  void close();
}
