package io.aloha.bench.tpcc;

import io.aloha.bench.load.RespLoadClient;
import io.aloha.bench.procedure.TpccRow;
import io.aloha.bench.server.RespDatabase;
import io.aloha.bench.tpcc.TpccSchema.Table;
import io.aloha.bench.workload.BulkAccess;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A TPC-C database in a server. It starts without orders and history. */
public final class TpccDataSet {
  private final RespDatabase server;
  private final TpccSchema schema;
  private final DistrictTotals totals;
  private final SplittableRandom random = new SplittableRandom(4);

  /** Loads the tables. */
  public TpccDataSet(RespDatabase server, TpccSchema schema) {
    this.server = server;
    this.schema = schema;
    totals = new DistrictTotals(schema.districts);
    int stocks = schema.warehouses * schema.items;
    BulkAccess.put(
        server,
        schema.groups(),
        schema::warehouse,
        group -> taxed(TpccRow.WAREHOUSE_BYTES).array());
    BulkAccess.put(server, schema.districts, schema::district, district -> district());
    BulkAccess.put(
        server, schema.districts * schema.customersPerDistrict, schema::customer, id -> customer());
    BulkAccess.put(
        server, stocks, id -> schema.perItem(Table.ITEM, id), id -> item(id % schema.items));
    BulkAccess.put(server, stocks, id -> schema.perItem(Table.STOCK, id), id -> stock());
  }

  private TpccRow row(int bytes, int columns) {
    byte[] content = new byte[bytes];
    random.nextBytes(content);
    Arrays.fill(content, 0, columns * Long.BYTES, (byte) 0);
    return new TpccRow(content);
  }

  private TpccRow taxed(int bytes) {
    return row(bytes, TpccRow.YEAR_TO_DATE + 1).set(TpccRow.TAX, random.nextInt(2_001));
  }

  private byte[] district() {
    return taxed(TpccRow.DISTRICT_BYTES)
        .set(TpccRow.DISTRICT_NEXT_ORDER, 1)
        .set(TpccRow.DISTRICT_NEXT_PAYMENT, 1)
        .array();
  }

  private byte[] customer() {
    return row(TpccRow.CUSTOMER_BYTES, TpccRow.CUSTOMER_BAD_CREDIT)
        .set(TpccRow.CUSTOMER_DISCOUNT, random.nextInt(5_001))
        .set(TpccRow.CUSTOMER_BAD_CREDIT, random.nextInt(10) == 0 ? 1 : 0)
        .array();
  }

  /** Every copy of an item has the same price. */
  private byte[] item(int item) {
    return row(TpccRow.ITEM_BYTES, 1).set(TpccRow.ITEM_PRICE, 100 + item * 7_919L % 9_901).array();
  }

  private byte[] stock() {
    return row(TpccRow.STOCK_BYTES, TpccRow.STOCK_TEXTS)
        .set(TpccRow.STOCK_QUANTITY, random.nextInt(10, 101))
        .array();
  }

  public RespLoadClient newOrders(int depth) {
    return new NewOrderClient(schema, totals, random.split(), depth);
  }

  /** Only by warehouse: the scaled form has no row for a warehouse's takings. */
  public RespLoadClient payments() {
    return new PaymentClient(schema, totals, random.split());
  }

  public void verify() {
    new TpccConsistencyCheck(server, schema, totals).verify();
  }
}
