package io.aloha.chaos.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.chaos.report.ChaosResult;
import io.aloha.chaos.tool.run.ChaosPlan;
import io.aloha.chaos.tool.run.ChaosRunner;
import io.aloha.chaos.tool.target.ChaosFault;
import io.aloha.chaos.tool.target.ChaosFault.Promise;
import io.aloha.chaos.tool.target.FaultContext;
import io.aloha.chaos.tool.target.TargetFrontEnd;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Levels;
import io.aloha.tools.client.FrontEndEndpoint;
import io.aloha.tools.release.CommitBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;

/**
 * Rolls a cluster of the release's real processes to today's build, back, and forward again, and
 * then raises its level. The chaos tool's workloads and an application built against the release
 * run all the while, and the checker judges the whole history.
 */
@Tag("long")
@Isolated
class ProcessUpgradeIT {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int TRANSACTIONS_PER_SECOND = 100;

  private final Path current = FinishedProgram.JAR;
  private Path released;
  private ProcessTarget target;
  private ReleasedApplication application;

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path folder;

  @BeforeEach
  void buildTheRelease() throws IOException {
    CommitBuilder builder =
        new CommitBuilder(Path.of(System.getProperty("aloha.root")), System.out::println);
    released = builder.serverJar(CommitBuilder.RELEASED_COMMIT);
    application = new ReleasedApplication(builder, folder.resolve("application"));
    target = new ProcessTarget(released, InitialNodeCounts.DEFAULT, List.of());
  }

  @AfterEach
  void endTheApplication() {
    if (application != null) {
      application.close();
    }
  }

  @Test
  void releaseIsRolledForwardBackAndForwardAndItsLevelRaisedWithoutLosingAnything() {
    List<ChaosFault> steps =
        List.of(
            step("start-application", this::startApplication),
            step("roll-forward", context -> roll(cluster().nodes(), current, context)),
            step(
                "back-up-before-raise", context -> backUpAndVerifyWithRelease(context).succeeded()),
            step("roll-back", context -> roll(cluster().nodes(), released, context)),
            step("roll-forward-again", this::rollAllButOneEpochManager),
            step("hold-level-back", this::holdLevelBack),
            step("raise-level", this::raiseLevel),
            step("back-up-after-raise", this::releaseRefusesNewerBackup),
            step("released-back-end", context -> lockout(context).backEndLeavesItsVolumeAlone()),
            step("released-front-end", context -> lockout(context).frontEndIsNotAdmitted()),
            step(
                "released-epoch-manager",
                context -> lockout(context).loneEpochManagerWritesNoMembership()),
            new ChaosFault("finish-application", "", Promise.DELAY, this::finishApplication));
    List<String> names = steps.stream().map(ChaosFault::name).toList();
    ChaosPlan plan =
        new ChaosPlan(
            1,
            names,
            Duration.ZERO,
            TRANSACTIONS_PER_SECOND,
            Duration.ZERO,
            folder,
            getClass().getSimpleName());

    ChaosResult result =
        ChaosRunner.execute(new ScriptedProcessTarget(target, steps), plan, System.out);

    assertThat(result.problems()).as("the problems in %s", folder).isEmpty();
    assertThat(result.episodes()).hasSameSizeAs(steps);
    assertThat(result.judged()).isPositive();
  }

  /** After each step, the application must still be at work. */
  private ChaosFault step(String name, ChaosFault.Script script) {
    return new ChaosFault(
        name,
        "",
        Promise.OUTAGE,
        context -> {
          script.inflict(context);
          application.awaitRound(context);
          context.tookEffect("the application goes on at level " + cluster().membership().level());
        });
  }

  private void startApplication(FaultContext context) throws IOException {
    for (ChaosNode frontEnd : cluster().all(Component.FRONTEND)) {
      frontEnd.addFlag("--procedures=" + application.procedureJar());
      replacer(context).replace(frontEnd, released);
    }
    application.start(target.frontEnds());
  }

  /**
   * Going forward and back in the same order makes each role meet every other on both builds. The
   * checkpoint makes each back end start from one that the other build wrote, and from its log.
   */
  private void roll(List<ChaosNode> nodes, Path jar, FaultContext context) throws IOException {
    cluster().requestCheckpoint();
    cluster().awaitWhole();
    for (ChaosNode node : nodes) {
      replacer(context).replace(node, jar);
      application.awaitRound(context);
      replacer(context).assertEverythingWasUnderstood();
      assertThat(cluster().membership().level()).isEqualTo(Levels.FIRST);
    }
  }

  /** The one that stays on the release ends up as the primary. */
  private void rollAllButOneEpochManager(FaultContext context) throws IOException {
    List<ChaosNode> nodes = new ArrayList<>(cluster().nodes());
    nodes.remove(lastReleasedManager());
    roll(nodes, current, context);
  }

  /** One released node is enough, whether it leads the cluster, only takes part, or is down. */
  private void holdLevelBack(FaultContext context) throws IOException {
    NodeReplacer replacer = replacer(context);
    ChaosNode manager = lastReleasedManager();
    cluster().requestLevel(Levels.NEWEST);
    cluster().requestCheckpoint();
    cluster().awaitWhole();
    awaitHeldBackBy(manager, context);
    replacer.remove(manager);
    awaitHeldBackBy(manager, context);
    replacer.rejoin(manager, released);
    awaitHeldBackBy(manager, context);

    replacer.replace(lastReleasedBackEnd(), released);
    replacer.replace(manager, current);
    awaitHeldBackBy(lastReleasedBackEnd(), context);
  }

  private void raiseLevel(FaultContext context) throws IOException {
    replacer(context).replace(lastReleasedBackEnd(), current);
    awaitStatus(
        "the newest level",
        status ->
            status.path("level").asInt() == Levels.NEWEST && status.path("heldBackBy").isEmpty(),
        context);
    assertThat(cluster().membership().level()).isEqualTo(Levels.NEWEST);
    cluster().awaitWhole();
    replacer(context).assertEverythingWasUnderstood();
  }

  private void releaseRefusesNewerBackup(FaultContext context) {
    FinishedProgram verification = backUpAndVerifyWithRelease(context);
    assertThat(verification.exitCode()).isNotZero();
    assertThat(verification.error()).contains("use a newer release");
  }

  /** Takes a backup with today's tool, and has the released tool read all that a restore would. */
  private FinishedProgram backUpAndVerifyWithRelease(FaultContext context) {
    Path backups = folder.resolve("backups-at-level-" + cluster().membership().level());
    context.strike("took a backup to " + backups.getFileName(), List.of());
    FinishedProgram.aloha("backup", "--port", target.frontEnds().get(0).port(), "--to", backups)
        .succeeded();
    return FinishedProgram.run(
        FinishedProgram.JAVA,
        QuickJvmStart.QUICK_COMPILER,
        "-jar",
        released,
        "backup",
        "verify",
        backups);
  }

  private void finishApplication(FaultContext context) throws IOException {
    context.strike("ended the application", List.of());
    application.finish(context);
    context.tookEffect("it read back every order");
    assertThat(cluster().membership().divergences())
        .as("replicas whose digests differed")
        .isEmpty();
  }

  private void awaitHeldBackBy(ChaosNode node, FaultContext context) {
    awaitStatus(
        "that only " + node + " holds the level back",
        status ->
            status.path("heldBackBy").equals(JSON.valueToTree(List.of(node.name())))
                && status.path("reachableLevel").asInt() == Levels.FIRST,
        context);
    assertThat(cluster().membership().level()).isEqualTo(Levels.FIRST);
  }

  private void awaitStatus(String what, Predicate<JsonNode> condition, FaultContext context) {
    context.await(
        "each front end's status to say " + what,
        () -> target.frontEnds().stream().map(ProcessUpgradeIT::status).allMatch(condition));
  }

  private static JsonNode status(TargetFrontEnd frontEnd) {
    try {
      return JSON.readTree(FrontEndEndpoint.local(frontEnd.port()).statusJson());
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ChaosNode lastReleasedManager() {
    return cluster().all(Component.EPOCH_MANAGER).get(0);
  }

  private ChaosNode lastReleasedBackEnd() {
    return cluster().replicas(1).get(0);
  }

  private ProcessCluster cluster() {
    return target.cluster();
  }

  private NodeReplacer replacer(FaultContext context) {
    return new NodeReplacer(cluster(), context);
  }

  private ReleasedNodeLockout lockout(FaultContext context) {
    return new ReleasedNodeLockout(cluster(), context, released, current);
  }
}
