package io.aloha.bench.tpcc;

import io.aloha.bench.load.Client;
import io.aloha.bench.procedure.Row;
import io.aloha.bench.server.RespServer;
import io.aloha.bench.tpcc.Schema.Table;
import io.aloha.bench.workload.Bulk;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A TPC-C database in a server. It starts without orders and history. */
public final class Tpcc {
  private final RespServer server;
  private final Schema schema;
  private final Books books;
  private final SplittableRandom random = new SplittableRandom(4);

  /** Loads the tables. */
  public Tpcc(RespServer server, Schema schema) {
    this.server = server;
    this.schema = schema;
    books = new Books(schema.districts);
    int stocks = schema.warehouses * schema.items;
    Bulk.put(
        server, schema.groups(), schema::warehouse, group -> taxed(Row.WAREHOUSE_BYTES).array());
    Bulk.put(server, schema.districts, schema::district, district -> district());
    Bulk.put(
        server, schema.districts * schema.customersPerDistrict, schema::customer, id -> customer());
    Bulk.put(server, stocks, id -> schema.perItem(Table.ITEM, id), id -> item(id % schema.items));
    Bulk.put(server, stocks, id -> schema.perItem(Table.STOCK, id), id -> stock());
  }

  private Row row(int bytes, int columns) {
    byte[] content = new byte[bytes];
    random.nextBytes(content);
    Arrays.fill(content, 0, columns * Long.BYTES, (byte) 0);
    return new Row(content);
  }

  private Row taxed(int bytes) {
    return row(bytes, Row.YEAR_TO_DATE + 1).set(Row.TAX, random.nextInt(2_001));
  }

  private byte[] district() {
    return taxed(Row.DISTRICT_BYTES)
        .set(Row.DISTRICT_NEXT_ORDER, 1)
        .set(Row.DISTRICT_NEXT_PAYMENT, 1)
        .array();
  }

  private byte[] customer() {
    return row(Row.CUSTOMER_BYTES, Row.CUSTOMER_BAD_CREDIT)
        .set(Row.CUSTOMER_DISCOUNT, random.nextInt(5_001))
        .set(Row.CUSTOMER_BAD_CREDIT, random.nextInt(10) == 0 ? 1 : 0)
        .array();
  }

  /** Every copy of an item has the same price. */
  private byte[] item(int item) {
    return row(Row.ITEM_BYTES, 1).set(Row.ITEM_PRICE, 100 + item * 7_919L % 9_901).array();
  }

  private byte[] stock() {
    return row(Row.STOCK_BYTES, Row.STOCK_TEXTS)
        .set(Row.STOCK_QUANTITY, random.nextInt(10, 101))
        .array();
  }

  public Client newOrders(int depth) {
    return new NewOrders(schema, books, random.split(), depth);
  }

  /** Only by warehouse: the scaled form has no row for a warehouse's takings. */
  public Client payments() {
    return new Payments(schema, books, random.split());
  }

  public void verify() {
    new Consistency(server, schema, books).verify();
  }
}
