package io.aloha.tools.demo;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The demo's check must be able to fail. */
class DemoBankTest {
  private final DemoBank bank = new DemoBank(2);
  private final TransferJournal journal = bank.newJournal();

  @BeforeEach
  void acknowledgeATransferOfTen() {
    journal.sent(new DemoTransfer(0, 1, 10));
    journal.acknowledge();
  }

  @Test
  void acceptsExactlyTheAcknowledgedTransfers() {
    assertThatCode(() -> bank.compare(stored(-10, 10, 1))).doesNotThrowAnyException();
  }

  @Test
  void noticesALostTransferThoughTheTotalHolds() {
    assertThatThrownBy(() -> bank.compare(stored(0, 0, 0))).hasMessageContaining("1 were ack");
    assertThatThrownBy(() -> bank.compare(stored(0, 0, 1))).hasMessageContaining("account:0");
  }

  @Test
  void noticesHalfATransfer() {
    assertThatThrownBy(() -> bank.compare(stored(-10, 0, 1))).hasMessageContaining("in all");
  }

  @Test
  void noticesATransferThatRanTwice() {
    assertThatThrownBy(() -> bank.compare(stored(-20, 20, 2))).hasMessageContaining("counts 2");
  }

  @Test
  void noticesARefusedTransferThatRan() {
    journal.sent(new DemoTransfer(0, 1, 5));
    journal.refused();
    assertThatThrownBy(() -> bank.compare(stored(-15, 15, 2))).hasMessageContaining("counts 2");
  }

  @Test
  void anUnansweredTransferMayHaveRunButMayNotVanishOnceSeen() {
    journal.sent(new DemoTransfer(0, 1, 5));
    bank.compare(stored(-10, 10, 1));
    bank.compare(stored(-15, 15, 2));
    assertThatThrownBy(() -> bank.compare(stored(-10, 10, 1))).hasMessageContaining("counts 1");
  }

  private static List<String> stored(long firstChange, long secondChange, long transfers) {
    List<String> values =
        new ArrayList<>(
            Collections.nCopies(DemoBank.ACCOUNTS, Long.toString(DemoBank.OPENING_BALANCE)));
    values.set(0, Long.toString(DemoBank.OPENING_BALANCE + firstChange));
    values.set(1, Long.toString(DemoBank.OPENING_BALANCE + secondChange));
    values.add(Long.toString(transfers));
    return values;
  }
}
