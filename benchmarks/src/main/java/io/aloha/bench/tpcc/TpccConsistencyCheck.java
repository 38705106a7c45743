package io.aloha.bench.tpcc;

import io.aloha.bench.procedure.TpccRow;
import io.aloha.bench.server.RespDatabase;
import io.aloha.bench.tpcc.TpccSchema.Table;
import io.aloha.bench.workload.BulkAccess;
import java.nio.charset.StandardCharsets;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/**
 * One check of those of TPC-C's consistency conditions that NewOrder and Payment bear on. It also
 * holds the districts against what the clients were told, and stock and customers against the
 * orders and payments, which are in the other partition.
 */
final class TpccConsistencyCheck {
  private final RespDatabase server;
  private final TpccSchema schema;
  private final DistrictTotals totals;
  private final long[] takings;
  private final long[] sold;
  private final long[] paid;

  TpccConsistencyCheck(RespDatabase server, TpccSchema schema, DistrictTotals totals) {
    this.server = server;
    this.schema = schema;
    this.totals = totals;
    takings = new long[schema.groups()];
    sold = new long[schema.warehouses * schema.items];
    paid = new long[schema.districts * schema.customersPerDistrict];
  }

  void verify() {
    rows(schema.districts, schema::district, this::district);
    rows(
        takings.length,
        schema::warehouse,
        (row, group) ->
            equal(
                row.get(TpccRow.YEAR_TO_DATE),
                takings[group],
                "condition 1: W_YTD and the sum of D_YTD"));
    rows(
        sold.length,
        id -> schema.perItem(Table.STOCK, id),
        (row, id) ->
            equal(row.get(TpccRow.STOCK_SOLD), sold[id], "S_YTD and the sum of OL_QUANTITY"));
    rows(
        paid.length,
        schema::customer,
        (row, id) -> {
          equal(
              -row.get(TpccRow.CUSTOMER_BALANCE),
              paid[id],
              "condition 10: -C_BALANCE and the sum of H_AMOUNT");
          equal(
              row.get(TpccRow.CUSTOMER_PAID),
              paid[id],
              "condition 12: C_YTD_PAYMENT and -C_BALANCE");
        });
  }

  private void district(TpccRow row, int district) {
    int orders = (int) row.get(TpccRow.DISTRICT_NEXT_ORDER) - 1;
    long yearToDate = row.get(TpccRow.YEAR_TO_DATE);
    equal(orders, totals.orders()[district], "D_NEXT_O_ID - 1 and the acknowledged orders");
    equal(yearToDate, totals.paid()[district], "D_YTD and the acknowledged payments");
    takings[schema.groupOfDistrict(district)] += yearToDate;

    long[] lineCounts = new long[orders];
    dependents(
        district,
        TpccRow.ORDER,
        orders,
        (order, at) -> lineCounts[at] = order.get(TpccRow.ORDER_LINES));
    dependents(
        district,
        TpccRow.NEW_ORDER,
        orders,
        (newOrder, at) -> equal(newOrder.get(0), at + 1, "condition 3: NO_O_ID and its place"));
    dependents(district, TpccRow.LINES, orders, (lines, at) -> lines(lines, lineCounts[at]));

    long[] sum = new long[1];
    dependents(
        district,
        TpccRow.HISTORY,
        (int) row.get(TpccRow.DISTRICT_NEXT_PAYMENT) - 1,
        (history, at) -> {
          sum[0] += history.get(TpccRow.HISTORY_AMOUNT);
          paid[(int) history.get(TpccRow.HISTORY_CUSTOMER)] += history.get(TpccRow.HISTORY_AMOUNT);
        });
    equal(yearToDate, sum[0], "conditions 8 and 9: D_YTD and the sum of H_AMOUNT");
  }

  private void lines(TpccRow lines, long count) {
    equal(
        count,
        lines.columns() / TpccRow.LINE_COLUMNS,
        "conditions 4 and 6: O_OL_CNT and the order's lines");
    for (int at = 0; at < lines.columns(); at += TpccRow.LINE_COLUMNS) {
      long stock =
          lines.get(at + TpccRow.LINE_SUPPLIER) * schema.items + lines.get(at + TpccRow.LINE_ITEM);
      sold[(int) stock] += lines.get(at + TpccRow.LINE_QUANTITY);
    }
  }

  /** Reads the rows with the ids from 1 to the count, and requires that the next is missing. */
  private void dependents(int district, String table, int count, ObjIntConsumer<TpccRow> reader) {
    rows(count, at -> schema.dependent(district, table, at + 1), reader);
    byte[] next = schema.dependent(district, table, count + 1);
    BulkAccess.get(
        server,
        1,
        at -> next,
        (at, value) -> {
          if (value != null) {
            throw BulkAccess.wrong(
                "condition 2: " + text(next) + " is beyond its district's last id");
          }
        });
  }

  private void rows(int count, IntFunction<byte[]> keys, ObjIntConsumer<TpccRow> reader) {
    BulkAccess.get(
        server,
        count,
        keys,
        (at, value) -> {
          if (value == null) {
            throw BulkAccess.wrong("the row " + text(keys.apply(at)) + " is missing");
          }
          reader.accept(new TpccRow(value), at);
        });
  }

  private static void equal(long one, long other, String what) {
    if (one != other) {
      throw BulkAccess.wrong("%s are %d and %d".formatted(what, one, other));
    }
  }

  private static String text(byte[] key) {
    return new String(key, StandardCharsets.US_ASCII);
  }
}
