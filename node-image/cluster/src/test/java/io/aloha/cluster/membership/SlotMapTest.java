package io.aloha.cluster.membership;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlotMapTest {
  @Test
  void anySeriesOfReshardsEndsEvenAndMovesEachSlotAtMostOnce() {
    Random random = new Random(1);
    SlotMap map = SlotMap.even(2);
    for (int round = 0; round < 60; round++) {
      int wanted = 1 + random.nextInt(round % 10 == 0 ? 256 : 12);
      int fewest = map.slotsToMove(wanted);
      BitSet moved = new BitSet();
      for (SlotMove move = map.nextMove(wanted); move != null; move = map.nextMove(wanted)) {
        assertThat(moved.intersects(move.bits())).isFalse();
        assertThat(move.target()).isLessThanOrEqualTo(map.owners());
        moved.or(move.bits());
        map = map.after(move);
      }
      assertThat(moved.cardinality()).isEqualTo(fewest);
      assertThat(map.owners()).isEqualTo(wanted);
      for (int partition = 0; partition < wanted; partition++) {
        assertThat(map.slotsOf(partition).cardinality() - SlotMap.SLOTS / wanted).isBetween(0, 1);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 2, 0", "2, 3, 5461", "3, 2, 5462", "1, 4, 12288", "16, 17, 963"})
  void onlyTheShareOfThePartitionsThatComeOrGoMoves(int from, int to, int slots) {
    assertThat(SlotMap.even(from).slotsToMove(to)).isEqualTo(slots);
  }
}
