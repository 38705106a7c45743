package io.aloha.chaos.process;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test clusters that end with it. A failed test's logs and data are kept. */
abstract class LocalClusterTestBase {
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  private final List<LocalClusterRun> runs = new ArrayList<>();

  /** A cluster that is not yet started. */
  LocalClusterRun cluster(String spec) {
    LocalClusterRun run = new LocalClusterRun(folder.resolve("cluster-" + runs.size()), spec);
    runs.add(run);
    return run;
  }

  @AfterEach
  void endClusters() {
    runs.forEach(LocalClusterRun::close);
  }
}
