package io.aloha.bench.tpcc;

import static io.aloha.bench.TinyCluster.SERVER;
import static io.aloha.bench.TinyCluster.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.aloha.bench.procedure.Row;
import io.aloha.bench.tpcc.Schema.Table;
import io.aloha.bench.workload.Bulk;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import redis.clients.jedis.Jedis;

class TpccIT {
  private static final int KEYS = 5_000;

  @Test
  void scaledOrdersAreConsistentAndOneInAHundredAborts() {
    Schema schema = new Schema(true, KEYS);
    Tpcc tpcc = new Tpcc(SERVER, schema);
    long sent = run(1_000, 16, tpcc::newOrders).transactions();
    tpcc.verify();

    long[] placed = new long[1];
    Bulk.get(
        SERVER,
        schema.districts,
        schema::district,
        (at, row) -> placed[0] += new Row(row).get(Row.DISTRICT_NEXT_ORDER) - 1);
    assertThat(sent - placed[0]).isBetween(1L, sent / 30);
  }

  @Test
  void everyConditionCanFail() {
    Schema schema = new Schema(false, KEYS);
    Tpcc tpcc = new Tpcc(SERVER, schema);
    run(300, 16, tpcc::newOrders);
    run(300, 16, depth -> tpcc.payments());
    tpcc.verify();

    spoil(tpcc, schema.warehouse(1), bump(Row.YEAR_TO_DATE), "condition 1");
    spoil(tpcc, schema.district(0), bump(Row.DISTRICT_NEXT_ORDER), "acknowledged orders");
    spoil(tpcc, schema.district(0), bump(Row.YEAR_TO_DATE), "acknowledged payments");
    spoil(
        tpcc,
        schema.district(0),
        row -> new Row(row).add(Row.DISTRICT_NEXT_PAYMENT, -1).array(),
        "condition 2");
    spoil(tpcc, schema.dependent(0, Row.NEW_ORDER, 1), bump(0), "condition 3");
    spoil(tpcc, schema.dependent(0, Row.ORDER, 1), row -> null, "#o1 is missing");
    spoil(tpcc, schema.dependent(0, Row.LINES, 1), row -> Arrays.copyOf(row, 56), "conditions 4");
    spoil(tpcc, schema.dependent(0, Row.HISTORY, 1), bump(Row.HISTORY_AMOUNT), "conditions 8");
    spoil(tpcc, schema.customer(0), bump(Row.CUSTOMER_BALANCE), "condition 10");
    spoil(tpcc, schema.customer(0), bump(Row.CUSTOMER_PAID), "condition 12");
    spoil(tpcc, schema.perItem(Table.STOCK, 0), bump(Row.STOCK_SOLD), "S_YTD");
    tpcc.verify();
  }

  private static UnaryOperator<byte[]> bump(int column) {
    return row -> new Row(row).add(column, 1).array();
  }

  private static void spoil(Tpcc tpcc, byte[] key, UnaryOperator<byte[]> change, String finding) {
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
