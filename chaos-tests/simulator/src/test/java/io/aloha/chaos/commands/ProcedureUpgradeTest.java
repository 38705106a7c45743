package io.aloha.chaos.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.chaos.simulator.actor.ProcedureJarBuilder;
import io.aloha.commands.procedure.ProcedureBundle;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ProcedureUpgradeTest extends CommandClusterTestBase {
  private static final ProcedureBundle OLD =
      ProcedureJarBuilder.bundle(SampleProcedures.OldMark.class);
  private static final ProcedureBundle NEW =
      ProcedureJarBuilder.bundle(SampleProcedures.NewMark.class);
  private static final String MARK = "FCALL mark 3 a b c";

  @BeforeEach
  void load() {
    cluster.offer(0, OLD);
    cluster.offer(1, NEW);
  }

  @Test
  void frontEndsWithDifferentReleasesLeaveEveryReplicaTheSame() {
    for (int round = 0; round < 10; round++) {
      one.send(times(3, MARK));
      other.send(times(3, MARK));
      assertThat(one.replies()).containsOnly("o");
      assertThat(other.replies()).containsOnly("n");
    }
    String marks = one.say("GET a");
    assertThat(marks).hasSize(60).contains("on", "no");
    cluster.killPrimaries();
    assertThat(one.say("GET a; GET b; GET c")).isEqualTo(times(3, marks));
  }

  @Test
  void replayGivesTheOldResultsOnceTheJarIsReplacedOrRemoved() {
    one.say(times(2, MARK));
    restartEverything();
    cluster.offer(0, NEW);
    assertThat(one.say("MGET a b c; " + MARK)).isEqualTo("[oo oo oo]; n");
    restartEverything();
    assertThat(one.say("MGET a b c; " + MARK)).isEqualTo("[oon oon oon]; -ERR Function not found");
  }

  /** The front end sends its code only with the first call. */
  @Test
  void checkpointsAndNewReplicasCarryTheCode() {
    one.say(MARK);
    cluster.awaitCheckpoints();
    cluster.replaceEveryVolume();
    assertThat(one.say(MARK)).isEqualTo("o");
    restartEverything();
    assertThat(one.say("MGET a b c")).isEqualTo("[oo oo oo]");
  }

  @Test
  void codeThatWasDroppedIsSentAgainAndTheRefusedCallSpendsNoToken() {
    one.say(MARK);
    for (int build = 0; build < 4; build++) {
      cluster.offer(
          1,
          ProcedureBundle.of(
              Map.of(build + ".jar", ProcedureJarBuilder.of(SampleProcedures.NewMark.class))));
      other.say(MARK);
    }
    assertThat(one.say("ALOHA.ONCE token; " + MARK)).startsWith("OK; -TRYAGAIN ");
    assertThat(one.say("ALOHA.ONCE token; " + MARK + "; GET b")).isEqualTo("OK; o; onnnno");
  }

  @Test
  void callThatNeverRanDoesNotMakeTheNextReadAWrite() {
    one.say("MULTI; " + MARK + "; DISCARD");
    String version = other.say("ALOHA.VERSION");
    assertThat(one.say("GET a")).isEqualTo("nil");
    assertThat(other.say("ALOHA.VERSION")).isEqualTo(version);
  }
}
