package io.aloha.crds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.document.MalformedDocumentException;
import io.aloha.cluster.document.NewerFormatException;
import io.aloha.cluster.membership.ClusterSettings;
import io.aloha.cluster.membership.Component;
import io.aloha.cluster.membership.Divergence;
import io.aloha.cluster.membership.EpochPolicy;
import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.membership.Member;
import io.aloha.cluster.membership.Membership;
import io.aloha.cluster.membership.RequestProgress;
import io.aloha.cluster.membership.Role;
import io.aloha.cluster.membership.SlotLayout;
import io.aloha.cluster.membership.SlotMap;
import io.aloha.cluster.membership.Topology;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClusterDocumentsTest {
  private static final Membership MEMBERSHIP =
      new Membership(
          7,
          Long.MIN_VALUE,
          3,
          "\"bank-be-0-0\" fell silent",
          ClusterSettings.DEFAULTS,
          new SlotLayout(
              5, new SlotMap(SlotMap.even(1).ranges(), 2), SlotMap.even(1).nextMove(2), 2),
          new RequestProgress(Long.MIN_VALUE, 9, 4, "no room"),
          List.of(
              new Member(
                  "bank-em-0", Component.EPOCH_MANAGER, -1, Role.PRIMARY, "a:1", Long.MAX_VALUE, 0),
              new Member("bank-fe-0", Component.FRONTEND, -1, Role.PRIMARY, "b:1", 2, 1),
              new Member("bank-fe-1", Component.FRONTEND, -1, Role.PRIMARY, "c:1", 3, 2),
              new Member("bank-be-0-0", Component.BACKEND, 0, Role.LEARNER, "d:1", 4, -5),
              new Member("bank-be-0-1", Component.BACKEND, 0, Role.PRIMARY, "e:1", 5, 6),
              new Member("bank-be-1-0", Component.BACKEND, 1, Role.PRIMARY, "f:1", 6, 7),
              new Member("bank-be-1-1", Component.BACKEND, 1, Role.JOINING, "[::1]:1", 7, 8)));
  private static final Topology TOPOLOGY =
      Topologies.of("bank", new AlohaClusterSpec(), name -> List.of(name + ":7400", "a:1"));

  @Test
  void bothDocumentsReadBackAsWritten() {
    assertThat(DocumentCodec.readMembership(DocumentCodec.write(MEMBERSHIP))).isEqualTo(MEMBERSHIP);
    assertThat(DocumentCodec.readTopology(DocumentCodec.write(TOPOLOGY))).isEqualTo(TOPOLOGY);
    Topology asking =
        new Topology(
            1,
            ClusterSettings.DEFAULTS,
            List.of(new Topology.Place("n", Component.BACKEND, 0, List.of("a:1"), true)),
            true,
            7);
    assertThat(DocumentCodec.readTopology(DocumentCodec.write(asking))).isEqualTo(asking);
  }

  @Test
  void defaultSpecGivesEightNodesAndTheEnginesDefaultSettings() {
    assertThat(TOPOLOGY.settings()).isEqualTo(ClusterSettings.DEFAULTS);
    assertThat(TOPOLOGY.nodes())
        .extracting(Topology.Place::name)
        .containsExactly(
            "bank-em-0",
            "bank-em-1",
            "bank-fe-0",
            "bank-fe-1",
            "bank-be-0-0",
            "bank-be-0-1",
            "bank-be-1-0",
            "bank-be-1-1");
  }

  @ParameterizedTest
  @CsvSource({
    "Adaptive, ADAPTIVE, 0, 0",
    "Fixed, FIXED, 7, 0",
    "Alternating, ALTERNATING, 7, 1000"
  })
  void historyAndEpochsGoFromTheSpecThroughTheDocument(
      String mode, EpochPolicy.Mode read, long writeMillis, long readMillis) {
    AlohaClusterSpec spec = new AlohaClusterSpec();
    spec.history.retention = "2m";
    spec.epoch.mode = mode;
    spec.epoch.duration = "7ms";
    spec.epoch.readDuration = "1s";
    spec.epoch.fanOut = 32;
    ClusterSettings settings =
        DocumentCodec.readTopology(DocumentCodec.write(Topologies.of("bank", spec, List::of)))
            .settings();
    assertThat(settings.historyMillis()).isEqualTo(120_000);
    assertThat(settings.epochPolicy())
        .isEqualTo(new EpochPolicy(read, writeMillis, readMillis, 32));
  }

  @Test
  void membershipShowsBackupsAndKeepsIdsExactForOtherTools() throws IOException {
    JsonNode json = new ObjectMapper().readTree(DocumentCodec.write(MEMBERSHIP));
    assertThat(json.at("/members/1/backup").textValue()).isEqualTo("bank-fe-1");
    assertThat(json.at("/members/0/incarnation").textValue()).isEqualTo("9223372036854775807");
  }

  @Test
  void documentsOfTheFirstFormatStayReadable() {
    String settings =
        """
        "settings": {"failureTimeoutMillis": 2000, "minInSync": 1,
          "checkpointIntervalMillis": 300000, "checkpointLogBytes": 67108864,
          "historyMillis": 10000, "epoch": {"mode": "adaptive", "writeMillis": 0, "readMillis": 0}}\
        """;
    assertThat(
            DocumentCodec.readMembership(
                """
                {"format": 1, "version": 2, "cause": "c", "clusterId": "-9", "lineage": 1, %s, "later": 1,
                 "slots": [{"first": 0, "last": 16383, "partition": 0}],
                         "layout": {"version": 1, "addressed": 1, "needed": 1},
                         "agenda": {"restore": "0", "leastEpoch": 0, "checkpoint": 0, "refusal": ""},
                         "members": [{"name": "n", "component": "backend", "partition": 0, "role": "joining",
                   "address": "a:1", "incarnation": "4", "identity": "5"}]}\
                """
                    .formatted(settings)))
        .isEqualTo(
            new Membership(
                2,
                -9,
                1,
                "c",
                ClusterSettings.DEFAULTS,
                SlotMap.even(1),
                List.of(new Member("n", Component.BACKEND, 0, Role.JOINING, "a:1", 4, 5))));
    assertThat(
            DocumentCodec.readTopology(
                """
                {"format": 1, "partitions": 1, %s,
                 "nodes": [{"name": "n", "component": "frontend", "addresses": ["a:1"]}]}\
                """
                    .formatted(settings)))
        .isEqualTo(
            new Topology(
                1,
                ClusterSettings.DEFAULTS,
                List.of(new Topology.Place("n", Component.FRONTEND, -1, List.of("a:1")))));
  }

  @Test
  void levelIsTheMembershipsFormatButOnlyAFieldOfTheTopology() {
    Membership raised =
        new Membership(
            8,
            1,
            1,
            "",
            ClusterSettings.DEFAULTS,
            MEMBERSHIP.layout(),
            RequestProgress.NONE,
            MEMBERSHIP.members(),
            2,
            List.of(
                new Divergence(
                    "bank-be-1-1", 1, Long.MIN_VALUE, 40, 50, Divergence.State.DISPUTED)));
    assertThat(DocumentCodec.write(MEMBERSHIP))
        .contains("\"format\" : 1")
        .doesNotContain("divergences");
    assertThat(DocumentCodec.write(raised)).contains("\"format\" : 2");
    assertThat(DocumentCodec.readMembership(DocumentCodec.write(raised))).isEqualTo(raised);
    for (int level : List.of(2, Levels.LATEST)) {
      String asking = DocumentCodec.write(TOPOLOGY.withLevel(level));
      assertThat(asking).contains("\"format\" : 1");
      assertThat(DocumentCodec.readTopology(asking).level()).isEqualTo(level);
    }
  }

  @Test
  void newerFormatIsNotTakenForDamage() {
    assertThatThrownBy(() -> DocumentCodec.readMembership("{\"format\": 3}"))
        .isInstanceOf(NewerFormatException.class)
        .hasMessageContaining("membership has format 3");
    assertThatThrownBy(() -> DocumentCodec.readTopology("{\"format\": 2}"))
        .isInstanceOf(NewerFormatException.class);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        " ",
        "null",
        "[]",
        "{}",
        "{\"format\": 0}",
        "{\"format\": 1",
        "{\"format\": 1}"
      })
  void textThatIsNoDocumentIsMalformed(String text) {
    assertThatThrownBy(() -> DocumentCodec.readMembership(text))
        .isInstanceOf(MalformedDocumentException.class);
    assertThatThrownBy(() -> DocumentCodec.readTopology(text))
        .isInstanceOf(MalformedDocumentException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "\"lineage\", \"other\", lineage",
    "\"joining\", \"king\", role",
    "\"-5\", -5, identity",
    "16383, 16382, slot 16383"
  })
  void damageIsNamed(String good, String bad, String named) {
    String damaged = DocumentCodec.write(MEMBERSHIP).replace(good, bad);
    assertThatThrownBy(() -> DocumentCodec.readMembership(damaged))
        .isInstanceOf(MalformedDocumentException.class)
        .hasMessageContaining(named);
  }
}
