package io.aloha.chaos.kubernetes;

import static io.aloha.chaos.kubernetes.TestNamespace.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Redis's own programs, run inside the cluster's network against a Service's address. */
record RedisPrograms(String host, String password) {
  private static final int KEYS = 200;

  String cli(String... command) {
    return attempt(Stream.of(command)).orFail();
  }

  String withoutPassword(String... command) {
    return inside(Stream.of("redis-cli", "-h", host), Stream.of(command)).output();
  }

  String benchmark(String... options) {
    return inside(Stream.of("redis-benchmark", "-h", host, "-a", password), Stream.of(options))
        .orFail();
  }

  /** Writes keys that fall in every partition. The Service's routes may lag behind its pods. */
  void fill(String prefix) {
    eventually()
        .untilAsserted(
            () ->
                assertThat(
                        attempt(
                                Stream.concat(
                                    Stream.of("MSET"),
                                    keys(prefix).flatMap(key -> Stream.of(key, "value of " + key))))
                            .output())
                    .isEqualTo("OK"));
  }

  /** Waits for an answer, which must then be right at once. */
  void assertFilled(String prefix) {
    ProgramOutcome answer =
        eventually()
            .until(
                () -> attempt(Stream.concat(Stream.of("MGET"), keys(prefix))),
                outcome -> outcome.exitCode() == 0);
    assertThat(answer.output().lines())
        .containsExactlyElementsOf(keys(prefix).map(key -> "value of " + key).toList());
  }

  private ProgramOutcome attempt(Stream<String> command) {
    return inside(
        Stream.of(
            "timeout", "30", "redis-cli", "-e", "--no-auth-warning", "-h", host, "-a", password),
        command);
  }

  private static Stream<String> keys(String prefix) {
    return IntStream.range(0, KEYS).mapToObj(i -> prefix + ":" + i);
  }

  private static ProgramOutcome inside(Stream<String> program, Stream<String> arguments) {
    return TestNamespace.script(
        "kube",
        "",
        Stream.concat(Stream.of("inside"), Stream.concat(program, arguments))
            .toArray(String[]::new));
  }
}
