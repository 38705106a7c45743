package io.aloha.chaos.redis;

import io.aloha.engine.transcript.TranscriptParser;
import io.aloha.engine.transcript.TranscriptPlayer;
import io.aloha.engine.transcript.TranscriptScenario;
import io.aloha.tools.local.ReservedPorts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Plays the engine's transcripts against Redis 7.0, which shows that they expect its replies. */
@Tag("programs")
class RedisTranscriptIT {
  static Stream<TranscriptScenario> scenarios() throws IOException {
    Path folder =
        Path.of(System.getProperty("aloha.root"), "node-image/engine/src/test/transcripts");
    return TranscriptParser.parseFolder(folder).stream().filter(scenario -> !scenario.alohaOnly());
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void redisRepliesAsWritten(TranscriptScenario scenario, @TempDir Path folder) throws IOException {
    try (ReservedPorts ports = new ReservedPorts()) {
      int port = ports.anyRun(1);
      try (RedisProcess unused = new RedisProcess(port, folder);
          RedisTranscriptServer redis = new RedisTranscriptServer(port)) {
        TranscriptPlayer.play(scenario, redis);
      }
    }
  }
}
