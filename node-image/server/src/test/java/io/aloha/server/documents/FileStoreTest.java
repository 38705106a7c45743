package io.aloha.server.documents;

import static io.aloha.server.documents.SampleDocuments.version;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.cluster.document.DocumentCodec;
import io.aloha.cluster.membership.Membership;
import io.aloha.engine.host.MembershipStore;
import io.aloha.server.ChildJvms;
import io.aloha.server.ManualLoop;
import io.aloha.server.RecordedEvents;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileStoreTest {
  private static final int SWAPS_EACH = 100;

  private final ManualLoop loop = new ManualLoop();
  private final RecordedEvents events = new RecordedEvents();
  @TempDir Path folder;
  @AutoClose private AsyncDocumentStore store;

  @BeforeEach
  void open() throws IOException {
    Files.writeString(
        folder.resolve(DocumentCodec.TOPOLOGY), DocumentCodec.write(SampleDocuments.TOPOLOGY));
    store = AsyncDocumentStore.onFiles(folder, loop, events);
  }

  @Test
  void swapSucceedsOnlyAtTheCurrentRevision() {
    MembershipStore.Documents empty = read().orElseThrow();
    assertThat(empty.membership()).isNull();
    String first = swap(empty.revision(), version(1, "winner")).orElseThrow();
    assertThat(swap(empty.revision(), version(1, "loser"))).isEmpty();
    assertThat(read())
        .contains(
            new MembershipStore.Documents(SampleDocuments.TOPOLOGY, version(1, "winner"), first));
    assertThat(events.lines).isEmpty();
    assertThat(folder.toFile().list()).containsOnly("topology.json", "membership.json");
  }

  @Test
  void malformedMembershipReadsAsEmptyAndCanBeReplaced() throws IOException {
    Files.write(folder.resolve(DocumentCodec.MEMBERSHIP), new byte[] {'{', (byte) 0xFF, 0});
    assertThat(read().orElseThrow().membership()).isNull();
    assertThat(swap(read().orElseThrow().revision(), version(9, "rebuilt"))).isPresent();
    assertThat(events.lines).singleElement().asString().contains("membership is malformed");
  }

  @Test
  void newerMembershipNeverReadsAsEmpty() throws IOException {
    Files.writeString(folder.resolve(DocumentCodec.MEMBERSHIP), "{\"format\": 99}");
    assertThat(read()).isEmpty();
    assertThat(events.lines).singleElement().asString().contains("has format 99");
  }

  @Test
  void missingTopologyIsLoggedOnceAndSoIsItsReturn() throws IOException {
    Path away = Files.move(folder.resolve(DocumentCodec.TOPOLOGY), folder.resolve("away"));
    assertThat(read()).isEmpty();
    assertThat(read()).isEmpty();
    Files.move(away, folder.resolve(DocumentCodec.TOPOLOGY));
    assertThat(read()).isPresent();
    assertThat(read()).isPresent();
    assertThat(events.lines)
        .satisfiesExactly(
            line -> assertThat(line).startsWith("WARN").endsWith("topology.json is missing"),
            line -> assertThat(line).startsWith("INFO can read"));
  }

  @Test
  void managerFrozenInsideASwapBlocksNobodyAndChangesNothingOnWaking() throws IOException {
    String revision = read().orElseThrow().revision();
    FileStorage frozen = new FileStorage(folder);
    Path proposal = folder.resolve(".membership-frozen");
    byte[] stale = DocumentCodec.write(version(1, "frozen")).getBytes(UTF_8);
    assertThat(frozen.propose(revision, stale, proposal)).isTrue();

    assertThat(swap(revision, version(1, "awake"))).isPresent();

    assertThat(frozen.install(proposal)).isFalse();
    assertThat(read().orElseThrow().membership()).isEqualTo(version(1, "awake"));
  }

  @Test
  void racingThreadsAndProcessesLoseNoSwap() throws Exception {
    Process other = ChildJvms.running(Counter.class, List.of(folder.toString())).start();
    try {
      assertThat(other.inputReader().lines().anyMatch("counting"::equals)).isTrue();
      FutureTask<Void> thread = new FutureTask<>(() -> Counter.count(folder));
      new Thread(thread).start();
      Counter.count(folder);
      thread.get();
      assertThat(other.waitFor()).isZero();
    } finally {
      other.destroyForcibly();
    }
    assertThat(Files.readString(folder.resolve(DocumentCodec.MEMBERSHIP))).hasSize(3 * SWAPS_EACH);
  }

  /** Makes the membership file one character longer with each swap. */
  static final class Counter {
    public static void main(String[] arguments) throws IOException {
      new FileStorage(Path.of(arguments[0])).read();
      System.out.println("counting");
      count(Path.of(arguments[0]));
    }

    static Void count(Path folder) throws IOException {
      FileStorage storage = new FileStorage(folder);
      for (int swaps = 0; swaps < SWAPS_EACH; ) {
        DocumentStorage.Texts now = storage.read();
        try {
          swaps += storage.swap(now.revision(), now.membership() + "x").isPresent() ? 1 : 0;
        } catch (IOException e) {
          assertThat(e).hasMessageContaining("keep interrupting");
        }
      }
      return null;
    }
  }

  private Optional<MembershipStore.Documents> read() {
    return loop.resultOf(store::read);
  }

  private Optional<String> swap(String revision, Membership next) {
    return loop.resultOf(done -> store.swap(revision, next, done));
  }
}
