package io.aloha.crds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeapOptionsTest {
  @ParameterizedTest
  @CsvSource({
    "true, 0, G1, true",
    "true, 191, Serial, false",
    "true, 192, G1, false",
    "true, 512, G1, true",
    "false, 0, Serial, false",
    "false, 1023, Serial, false",
    "false, 1024, G1, false"
  })
  void roleAndHeapDecide(boolean backEnd, long mebibytes, String collector, boolean hugePages) {
    List<String> options = HeapOptions.of(backEnd, mebibytes << 20, List.of());
    assertThat(options)
        .filteredOn(option -> option.endsWith("GC"))
        .containsExactly("-XX:+Use" + collector + "GC");
    assertThat(options.contains(HeapOptions.HUGE_PAGES)).isEqualTo(hugePages);
  }
}
