package io.aloha.chaos.commands;

import java.util.Collections;
import org.junit.jupiter.api.AfterEach;

/** Gives each test a cluster and a client on each front end. Its replicas must end up equal. */
abstract class CommandClusterTestBase {
  final CommandCluster cluster = new CommandCluster();
  WaitingClient one = cluster.connect(0);
  WaitingClient other = cluster.connect(1);

  @AfterEach
  void replicasAreEqualAndNoNodeThrew() {
    cluster.assertSound();
  }

  /** The front ends come back with only the built-in procedures. */
  void restartEverything() {
    cluster.cutPowerAndRestart();
    one = cluster.connect(0);
    other = cluster.connect(1);
  }

  static String times(int count, String commands) {
    return String.join("; ", Collections.nCopies(count, commands));
  }
}
