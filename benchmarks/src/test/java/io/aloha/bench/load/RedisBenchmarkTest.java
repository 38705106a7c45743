package io.aloha.bench.load;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class RedisBenchmarkTest {
  @Test
  void readsTheLastColumnsOfTheLastLine() {
    String output =
        """
        WARNING: Could not fetch server CONFIG
        "test","rps","avg_latency_ms","min_latency_ms","p50_latency_ms","p95_latency_ms","p99_latency_ms","max_latency_ms"
        "SET a,b c","1234.50","2.0","1.0","3.0","4.0","5.0","6.0"
        """;
    assertThat(RedisBenchmark.parse(output))
        .containsEntry("rate", 1234.5)
        .containsEntry("p50", 3.0)
        .containsEntry("p99", 5.0);
  }

  @Test
  void olderFormatIsRefused() {
    assertThatThrownBy(() -> RedisBenchmark.parse("\"SET\",\"1234.50\"\n"))
        .hasMessageContaining("6.2 or later");
  }
}
