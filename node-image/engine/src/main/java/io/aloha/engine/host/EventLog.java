package io.aloha.engine.host;

/** What a node tells the people who run it. */
public interface EventLog {
  void info(String line);

  void warn(String line);
}
