package io.aloha.bench.tpcc;

import io.aloha.bench.workload.TwoPartitionPlacement;
import java.nio.charset.StandardCharsets;

/**
 * Where TPC-C's rows are. Rows that belong together form a group with one hash tag, and the groups
 * alternate between two partitions. By warehouse, a group is a warehouse with its own copy of the
 * items. Scaled, there is one warehouse, and a group holds a district, a copy of the warehouse's
 * row, and a share of the items with their stock.
 */
public final class TpccSchema {
  static final int DISTRICTS_PER_WAREHOUSE = 10;

  /** The specification's 100,000 items and 3,000 customers go with this many keys. */
  private static final int FULL_SIZE_KEYS = 1_000_000;

  enum Table {
    WAREHOUSE,
    DISTRICT,
    CUSTOMER,
    ITEM,
    STOCK
  }

  final boolean scaled;
  final int warehouses;
  final int districts;
  final int items;
  final int customersPerDistrict;
  private final byte[][][] prefixes;

  /** Has ten districts in each partition. Fewer than a million keys shrink the tables. */
  public TpccSchema(boolean scaled, int keys) {
    this.scaled = scaled;
    warehouses = scaled ? 1 : 2;
    districts = 2 * DISTRICTS_PER_WAREHOUSE;
    double size = Math.min(1, (double) keys / FULL_SIZE_KEYS);
    items = (int) (100_000 * size);
    customersPerDistrict = (int) (3_000 * size);
    prefixes = new byte[scaled ? districts : warehouses][Table.values().length][];
    int candidate = 0;
    for (int group = 0; group < prefixes.length; group++) {
      String tag;
      do {
        tag = "{" + (scaled ? "S" : "W") + candidate++ + "}";
      } while (TwoPartitionPlacement.of(bytes(tag)) != group % 2);
      for (Table table : Table.values()) {
        prefixes[group][index(table)] = bytes(tag + table.name().charAt(0));
      }
    }
  }

  int groups() {
    return prefixes.length;
  }

  int warehouseOf(int district) {
    return scaled ? 0 : district / DISTRICTS_PER_WAREHOUSE;
  }

  int groupOfDistrict(int district) {
    return scaled ? district : warehouseOf(district);
  }

  int groupOfItem(int warehouse, int item) {
    return scaled ? item % groups() : warehouse;
  }

  /** A key is this, and the row's number. Customers are numbered across all districts. */
  byte[] prefix(Table table, int group) {
    return prefixes[group][index(table)];
  }

  @SuppressWarnings("EnumOrdinal") // An array is the cheapest map, and this is the hot path.
  private static int index(Table table) {
    return table.ordinal();
  }

  byte[] warehouse(int group) {
    return key(Table.WAREHOUSE, group, "0");
  }

  byte[] district(int district) {
    return key(Table.DISTRICT, groupOfDistrict(district), "" + district);
  }

  /** A row that depends on its district's. */
  byte[] dependent(int district, String table, long id) {
    return key(Table.DISTRICT, groupOfDistrict(district), district + "#" + table + id);
  }

  byte[] customer(int customer) {
    return key(Table.CUSTOMER, groupOfDistrict(customer / customersPerDistrict), "" + customer);
  }

  /** An item or a stock, numbered across all warehouses. */
  byte[] perItem(Table table, int number) {
    int item = number % items;
    return key(table, groupOfItem(number / items, item), "" + item);
  }

  private byte[] key(Table table, int group, String rest) {
    return bytes(new String(prefix(table, group), StandardCharsets.US_ASCII) + rest);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
