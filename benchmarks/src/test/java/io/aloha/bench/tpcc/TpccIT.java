package io.aloha.bench.tpcc;

import static io.aloha.bench.SharedBenchCluster.SERVER;
import static io.aloha.bench.SharedBenchCluster.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.bench.procedure.TpccRow;
import io.aloha.bench.tpcc.TpccSchema.Table;
import io.aloha.bench.workload.BulkAccess;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

@Tag("slow")
class TpccIT {
  private static final int KEYS = 5_000;

  @Test
  void scaledOrdersAreConsistentAndOneInAHundredAborts() {
    TpccSchema schema = new TpccSchema(true, KEYS);
    TpccDataSet tpcc = new TpccDataSet(SERVER, schema);
    long sent = run(1_000, 16, tpcc::newOrders).transactions();
    tpcc.verify();

    long[] placed = new long[1];
    BulkAccess.get(
        SERVER,
        schema.districts,
        schema::district,
        (at, row) -> placed[0] += new TpccRow(row).get(TpccRow.DISTRICT_NEXT_ORDER) - 1);
    assertThat(sent - placed[0]).isBetween(1L, sent / 30);
  }

  @Test
  void everyConditionCanFail() {
    TpccSchema schema = new TpccSchema(false, KEYS);
    TpccDataSet tpcc = new TpccDataSet(SERVER, schema);
    run(300, 16, tpcc::newOrders);
    run(300, 16, depth -> tpcc.payments());
    tpcc.verify();

    spoil(tpcc, schema.warehouse(1), bump(TpccRow.YEAR_TO_DATE), "condition 1");
    spoil(tpcc, schema.district(0), bump(TpccRow.DISTRICT_NEXT_ORDER), "acknowledged orders");
    spoil(tpcc, schema.district(0), bump(TpccRow.YEAR_TO_DATE), "acknowledged payments");
    spoil(
        tpcc,
        schema.district(0),
        row -> new TpccRow(row).add(TpccRow.DISTRICT_NEXT_PAYMENT, -1).array(),
        "condition 2");
    spoil(tpcc, schema.dependent(0, TpccRow.NEW_ORDER, 1), bump(0), "condition 3");
    spoil(tpcc, schema.dependent(0, TpccRow.ORDER, 1), row -> null, "#o1 is missing");
    spoil(
        tpcc, schema.dependent(0, TpccRow.LINES, 1), row -> Arrays.copyOf(row, 56), "conditions 4");
    spoil(
        tpcc,
        schema.dependent(0, TpccRow.HISTORY, 1),
        bump(TpccRow.HISTORY_AMOUNT),
        "conditions 8");
    spoil(tpcc, schema.customer(0), bump(TpccRow.CUSTOMER_BALANCE), "condition 10");
    spoil(tpcc, schema.customer(0), bump(TpccRow.CUSTOMER_PAID), "condition 12");
    spoil(tpcc, schema.perItem(Table.STOCK, 0), bump(TpccRow.STOCK_SOLD), "S_YTD");
    tpcc.verify();
  }

  private static UnaryOperator<byte[]> bump(int column) {
    return row -> new TpccRow(row).add(column, 1).array();
  }

  private static void spoil(
      TpccDataSet tpcc, byte[] key, UnaryOperator<byte[]> change, String finding) {
    try (Jedis jedis = SERVER.connect()) {
      byte[] sound = jedis.get(key);
      byte[] spoiled = change.apply(sound.clone());
      if (spoiled == null) {
        jedis.del(key);
      } else {
        jedis.set(key, spoiled);
      }
      assertThatThrownBy(tpcc::verify).hasMessageContaining(finding);
      jedis.set(key, sound);
    }
  }
}
