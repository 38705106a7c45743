package io.aloha.server.security;

import io.aloha.engine.host.EventLog;

/** For those who follow files without a log: they learn of a problem when a connection fails. */
final class DiscardedEvents implements EventLog {
  @Override
  public void info(String line) {}

  @Override
  public void warn(String line) {}
}
