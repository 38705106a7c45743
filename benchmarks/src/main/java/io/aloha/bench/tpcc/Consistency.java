package io.aloha.bench.tpcc;

import io.aloha.bench.procedure.Row;
import io.aloha.bench.server.RespServer;
import io.aloha.bench.tpcc.Schema.Table;
import io.aloha.bench.workload.Bulk;
import java.nio.charset.StandardCharsets;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/**
 * One check of those of TPC-C's consistency conditions that NewOrder and Payment bear on. It also
 * holds the districts against what the clients were told, and stock and customers against the
 * orders and payments, which are in the other partition.
 */
final class Consistency {
  private final RespServer server;
  private final Schema schema;
  private final Books books;
  private final long[] takings;
  private final long[] sold;
  private final long[] paid;

  Consistency(RespServer server, Schema schema, Books books) {
    this.server = server;
    this.schema = schema;
    this.books = books;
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
                row.get(Row.YEAR_TO_DATE),
                takings[group],
                "condition 1: W_YTD and the sum of D_YTD"));
    rows(
        sold.length,
        id -> schema.perItem(Table.STOCK, id),
        (row, id) -> equal(row.get(Row.STOCK_SOLD), sold[id], "S_YTD and the sum of OL_QUANTITY"));
    rows(
        paid.length,
        schema::customer,
        (row, id) -> {
          equal(
              -row.get(Row.CUSTOMER_BALANCE),
              paid[id],
              "condition 10: -C_BALANCE and the sum of H_AMOUNT");
          equal(row.get(Row.CUSTOMER_PAID), paid[id], "condition 12: C_YTD_PAYMENT and -C_BALANCE");
        });
  }

  private void district(Row row, int district) {
    int orders = (int) row.get(Row.DISTRICT_NEXT_ORDER) - 1;
    long yearToDate = row.get(Row.YEAR_TO_DATE);
    equal(orders, books.orders()[district], "D_NEXT_O_ID - 1 and the acknowledged orders");
    equal(yearToDate, books.paid()[district], "D_YTD and the acknowledged payments");
    takings[schema.groupOfDistrict(district)] += yearToDate;

    long[] lineCounts = new long[orders];
    dependents(
        district, Row.ORDER, orders, (order, at) -> lineCounts[at] = order.get(Row.ORDER_LINES));
    dependents(
        district,
        Row.NEW_ORDER,
        orders,
        (newOrder, at) -> equal(newOrder.get(0), at + 1, "condition 3: NO_O_ID and its place"));
    dependents(district, Row.LINES, orders, (lines, at) -> lines(lines, lineCounts[at]));

    long[] sum = new long[1];
    dependents(
        district,
        Row.HISTORY,
        (int) row.get(Row.DISTRICT_NEXT_PAYMENT) - 1,
        (history, at) -> {
          sum[0] += history.get(Row.HISTORY_AMOUNT);
          paid[(int) history.get(Row.HISTORY_CUSTOMER)] += history.get(Row.HISTORY_AMOUNT);
        });
    equal(yearToDate, sum[0], "conditions 8 and 9: D_YTD and the sum of H_AMOUNT");
  }

  private void lines(Row lines, long count) {
    equal(
        count,
        lines.columns() / Row.LINE_COLUMNS,
        "conditions 4 and 6: O_OL_CNT and the order's lines");
    for (int at = 0; at < lines.columns(); at += Row.LINE_COLUMNS) {
      long stock = lines.get(at + Row.LINE_SUPPLIER) * schema.items + lines.get(at + Row.LINE_ITEM);
      sold[(int) stock] += lines.get(at + Row.LINE_QUANTITY);
    }
  }

  /** Reads the rows with the ids from 1 to the count, and requires that the next is missing. */
  private void dependents(int district, String table, int count, ObjIntConsumer<Row> reader) {
    rows(count, at -> schema.dependent(district, table, at + 1), reader);
    byte[] next = schema.dependent(district, table, count + 1);
    Bulk.get(
        server,
        1,
        at -> next,
        (at, value) -> {
          if (value != null) {
            throw Bulk.wrong("condition 2: " + text(next) + " is beyond its district's last id");
          }
        });
  }

  private void rows(int count, IntFunction<byte[]> keys, ObjIntConsumer<Row> reader) {
    Bulk.get(
        server,
        count,
        keys,
        (at, value) -> {
          if (value == null) {
            throw Bulk.wrong("the row " + text(keys.apply(at)) + " is missing");
          }
          reader.accept(new Row(value), at);
        });
  }

  private static void equal(long one, long other, String what) {
    if (one != other) {
      throw Bulk.wrong("%s are %d and %d".formatted(what, one, other));
    }
  }

  private static String text(byte[] key) {
    return new String(key, StandardCharsets.US_ASCII);
  }
}
