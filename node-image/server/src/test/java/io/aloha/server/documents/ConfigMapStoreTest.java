package io.aloha.server.documents;

import static io.aloha.server.documents.SampleDocuments.version;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.engine.host.MembershipStore;
import io.aloha.server.ManualLoop;
import io.aloha.server.RecordedEvents;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ConfigMapStoreTest {
  private static final String MEMBERSHIP = "bank-membership";

  @AutoClose private final ConfigMapServer api = new ConfigMapServer();

  ConfigMapStoreTest() throws IOException {
    api.create(
        "bank-topology",
        Map.of(DocumentCodec.TOPOLOGY, DocumentCodec.write(SampleDocuments.TOPOLOGY)));
    api.create(MEMBERSHIP, Map.of());
  }

  @Test
  void ofTwoManagersAtOneRevisionOnlyOneSwaps() throws IOException {
    try (DocumentStorage winner = slowStorage();
        DocumentStorage loser = slowStorage()) {
      String empty = winner.read().revision();
      assertThat(loser.read().membership()).isEmpty();
      String first = winner.swap(empty, "winner").orElseThrow();
      assertThat(loser.swap(empty, "loser")).isEmpty();
      assertThat(loser.read().membership()).isEqualTo("winner");
      assertThat(loser.swap(empty, "loser")).isEmpty();
      assertThat(loser.swap(first, "second")).isPresent();
    }
    assertThat(api.maps.get(MEMBERSHIP).getMetadata().getLabels()).containsKey("aloha.io/cluster");
  }

  @Test
  void warmingIsOneDryRunAfterWhichASwapIsOneRequest() throws IOException {
    try (DocumentStorage storage = slowStorage()) {
      String revision = storage.read().revision();
      api.requests.clear();
      storage.warm();
      storage.warm();
      assertThat(storage.swap(revision, "first")).isPresent();
    }
    assertThat(api.requests)
        .containsExactly("PUT " + MEMBERSHIP + "?dryRun=All", "PUT " + MEMBERSHIP);
  }

  @Test
  void deletedMembershipReadsAsEmptyAndTakesNoSwapUntilItIsBack() throws IOException {
    ManualLoop loop = new ManualLoop();
    api.maps.remove(MEMBERSHIP);
    try (AsyncDocumentStore store =
        new AsyncDocumentStore(slowStorage(), loop, new RecordedEvents())) {
      MembershipStore.Documents deleted = eventuallyRead(store, loop);
      assertThat(deleted.membership()).isNull();
      for (int round = 0; round < 2; round++) {
        Optional<String> swapped =
            loop.resultOf(done -> store.swap(deleted.revision(), version(1, "first"), done));
        assertThat(swapped).isEmpty();
        api.create(MEMBERSHIP, Map.of());
      }
      assertThat(eventuallyRead(store, loop).revision()).isNotEqualTo(deleted.revision());
    }
  }

  @Test
  void silentApiGivesNothingAndIsLoggedOnce() {
    ManualLoop loop = new ManualLoop();
    RecordedEvents events = new RecordedEvents();
    DocumentStorage storage =
        new ConfigMapStorage(NodeApiClients.failingFast(config()), "shop", "bank");
    try (AsyncDocumentStore store = new AsyncDocumentStore(storage, loop, events)) {
      eventuallyRead(store, loop);
      events.lines.clear();
      api.silent = true;
      assertThat(loop.resultOf(store::read)).isEmpty();
      assertThat(loop.resultOf(store::read)).isEmpty();
      api.silent = false;
      eventuallyRead(store, loop);
    }
    assertThat(events.lines)
        .satisfiesExactly(
            line -> assertThat(line).startsWith("WARN cannot read the ConfigMaps bank-topology"),
            line -> assertThat(line).startsWith("INFO can read"));
  }

  /** On a busy machine any one call may miss its deadline. */
  private static MembershipStore.Documents eventuallyRead(
      AsyncDocumentStore store, ManualLoop loop) {
    return await()
        .pollInSameThread()
        .atMost(Duration.ofMinutes(2))
        .until(() -> loop.resultOf(store::read), Optional::isPresent)
        .orElseThrow();
  }

  private DocumentStorage slowStorage() {
    Config config = config();
    config.setRequestTimeout(120_000);
    return new ConfigMapStorage(
        new KubernetesClientBuilder().withConfig(config).build(), "shop", "bank");
  }

  private Config config() {
    Config config = Config.empty();
    config.setMasterUrl(api.url());
    config.setHttp2Disable(true);
    return config;
  }
}
