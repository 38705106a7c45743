package io.aloha.chaos.workload;

import java.util.random.RandomGenerator;

/** One kind of traffic, with the record of expected data that all its clients share. */
interface ChaosWorkload {
  String name();

  /** Writes what must exist before the first client starts. */
  default void open(RecordingSession session) {}

  /** A new client; each run of it is one transaction. */
  Runnable client(RecordingSession session, RandomGenerator random);

  /** Compares the database with that record, once every client has stopped. */
  default void verify(RecordingSession session) {}
}
