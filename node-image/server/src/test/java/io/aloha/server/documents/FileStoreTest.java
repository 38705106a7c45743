package io.aloha.server.documents;

import static io.aloha.server.documents.Samples.version;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.aloha.crds.document.Documents;
import io.aloha.engine.host.MembershipStore;
import io.aloha.engine.membership.Membership;
import io.aloha.server.Jvms;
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
  @AutoClose private DocumentStore store;

  @BeforeEach
  void open() throws IOException {
    Files.writeString(folder.resolve(Documents.TOPOLOGY), Documents.write(Samples.TOPOLOGY));
    store = DocumentStore.onFiles(folder, loop, events);
  }

  @Test
  void swapSucceedsOnlyAtTheCurrentRevision() {
    MembershipStore.Documents empty = read().orElseThrow();
    assertThat(empty.membership()).isNull();
    String first = swap(empty.revision(), version(1, "winner")).orElseThrow();
    assertThat(swap(empty.revision(), version(1, "loser"))).isEmpty();
    assertThat(read())
        .contains(new MembershipStore.Documents(Samples.TOPOLOGY, version(1, "winner"), first));
    assertThat(events.lines).isEmpty();
    assertThat(folder.toFile().list()).containsOnly("topology.json", "membership.json");
  }

  @Test
  void malformedMembershipReadsAsEmptyAndCanBeReplaced() throws IOException {
    Files.write(folder.resolve(Documents.MEMBERSHIP), new byte[] {'{', (byte) 0xFF, 0});
    assertThat(read().orElseThrow().membership()).isNull();
    assertThat(swap(read().orElseThrow().revision(), version(9, "rebuilt"))).isPresent();
    assertThat(events.lines).singleElement().asString().contains("membership is malformed");
  }

  @Test
  void newerMembershipNeverReadsAsEmpty() throws IOException {
    Files.writeString(folder.resolve(Documents.MEMBERSHIP), "{\"format\": 2}");
    assertThat(read()).isEmpty();
    assertThat(events.lines).singleElement().asString().contains("has format 2");
  }

  @Test
  void missingTopologyIsLoggedOnceAndSoIsItsReturn() throws IOException {
    Path away = Files.move(folder.resolve(Documents.TOPOLOGY), folder.resolve("away"));
    assertThat(read()).isEmpty();
    assertThat(read()).isEmpty();
    Files.move(away, folder.resolve(Documents.TOPOLOGY));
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
    FileShelf frozen = new FileShelf(folder);
    Path proposal = folder.resolve(".membership-frozen");
    byte[] stale = Documents.write(version(1, "frozen")).getBytes(UTF_8);
    assertThat(frozen.propose(revision, stale, proposal)).isTrue();

    assertThat(swap(revision, version(1, "awake"))).isPresent();

    assertThat(frozen.install(proposal)).isFalse();
    assertThat(read().orElseThrow().membership()).isEqualTo(version(1, "awake"));
  }

  @Test
  void racingThreadsAndProcessesLoseNoSwap() throws Exception {
    Process other = Jvms.running(Counter.class, List.of(folder.toString())).start();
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
    assertThat(Files.readString(folder.resolve(Documents.MEMBERSHIP))).hasSize(3 * SWAPS_EACH);
  }

  /** Makes the membership file one character longer with each swap. */
  static final class Counter {
    public static void main(String[] arguments) throws IOException {
      new FileShelf(Path.of(arguments[0])).read();
      System.out.println("counting");
      count(Path.of(arguments[0]));
    }

    static Void count(Path folder) throws IOException {
      FileShelf shelf = new FileShelf(folder);
      for (int swaps = 0; swaps < SWAPS_EACH; ) {
        Shelf.Texts now = shelf.read();
        try {
          swaps += shelf.swap(now.revision(), now.membership() + "x").isPresent() ? 1 : 0;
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
