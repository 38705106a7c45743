package io.aloha.chaos.commands;

import java.util.Collections;
import org.junit.jupiter.api.AfterEach;

/** Gives each test a cluster and a client on each front end. Its replicas must end up equal. */
abstract class StageTestBase {
  final Stage stage = new Stage();
  Talk one = stage.connect(0);
  Talk other = stage.connect(1);

  @AfterEach
  void replicasAreEqualAndNoNodeThrew() {
    stage.assertSound();
  }

  /** The front ends come back with only the built-in procedures. */
  void restartEverything() {
    stage.cutPowerAndRestart();
    one = stage.connect(0);
    other = stage.connect(1);
  }

  static String times(int count, String commands) {
    return String.join("; ", Collections.nCopies(count, commands));
  }
}
