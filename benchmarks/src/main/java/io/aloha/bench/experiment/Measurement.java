package io.aloha.bench.experiment;

import java.util.function.Function;

/**
 * Something to measure on a server.
 *
 * @param group is shared by the measurements whose figures are compared
 */
record Measurement(String name, String group, Function<ServerUnderTest, Trial> prepare) {
  Measurement(String name, Function<ServerUnderTest, Trial> prepare) {
    this(name, name, prepare);
  }
}
