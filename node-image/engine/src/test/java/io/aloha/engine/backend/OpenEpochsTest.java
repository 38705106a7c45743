package io.aloha.engine.backend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.cluster.membership.Levels;
import io.aloha.cluster.wire.MalformedException;
import io.aloha.cluster.wire.Slice;
import io.aloha.commands.transaction.Versions;
import io.aloha.engine.message.Cap;
import io.aloha.engine.message.Message;
import io.aloha.engine.message.Part;
import io.aloha.engine.message.StoredRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class OpenEpochsTest {
  private static final long FRONT_END = 7;

  private final List<String> committed = new ArrayList<>();
  private final OpenEpochs epochs =
      new OpenEpochs(
          Cap.ORIGIN,
          (cap, parts) ->
              committed.add(cap.epoch() + ":" + parts.stream().map(Part::batch).toList()));

  private static Part part(long epoch, long batch) {
    return new Part(
        FRONT_END, batch, epoch, Versions.first(epoch) + batch, List.of(0), Slice.EMPTY);
  }

  private static Cap cap(long epoch, long version, long lastBatch) {
    return new Cap(
        epoch,
        epoch - 1,
        version,
        0,
        new StoredRecord.Commit(0, 0),
        List.of(new Cap.Kept(FRONT_END, lastBatch)),
        null,
        Levels.FIRST);
  }

  private void log(Message... records) {
    Arrays.stream(records).forEach(epochs::apply);
  }

  @Test
  void cappedEpochStaysOpenUntilItIsKnownCommitted() {
    log(part(1, 1), part(2, 2), cap(1, 1, 1));
    assertThat(committed).isEmpty();
    log(new StoredRecord.Commit(1, 0));
    assertThat(committed).containsExactly("1:[1]");
  }

  @Test
  void laterCapSupersedesAnEarlierOne() {
    log(
        part(1, 1),
        part(1, 2),
        cap(1, 1, 2),
        cap(1, 2, 1),
        part(2, 2),
        cap(2, 2, 2),
        new StoredRecord.Commit(2, 0));
    assertThat(committed).containsExactly("1:[1]", "2:[2]");
  }

  @Test
  void discardedPartsDoNotReturnWithTheirEpoch() {
    log(
        part(1, 1),
        cap(1, 1, 1),
        new StoredRecord.Discard(),
        part(1, 1),
        cap(1, 2, 1),
        new StoredRecord.Commit(1, 0));
    assertThat(committed).containsExactly("1:[1]");
  }

  @Test
  void missingEpochIsNeverSkipped() {
    log(cap(2, 1, 0));
    assertThatThrownBy(() -> log(new StoredRecord.Commit(2, 0)))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining("lacks the cap that follows epoch 0");
  }
}
