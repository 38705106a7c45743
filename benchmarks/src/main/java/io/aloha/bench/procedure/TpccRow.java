package io.aloha.bench.procedure;

import io.aloha.procedure.Abort;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.View;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A row of TPC-C, about as long as the specification's: 64-bit columns, then its text. Money is in
 * cents, and rates are in ten-thousandths.
 */
public final class TpccRow {
  public static final int WAREHOUSE_BYTES = 89;
  public static final int DISTRICT_BYTES = 95;

  /** Columns of a warehouse and of a district. */
  public static final int TAX = 0;

  public static final int YEAR_TO_DATE = 1;
  public static final int DISTRICT_NEXT_ORDER = 2;
  public static final int DISTRICT_NEXT_PAYMENT = 3;

  public static final int CUSTOMER_BYTES = 655;
  public static final int CUSTOMER_DISCOUNT = 0;
  public static final int CUSTOMER_BALANCE = 1;
  public static final int CUSTOMER_PAID = 2;
  public static final int CUSTOMER_PAYMENTS = 3;
  public static final int CUSTOMER_BAD_CREDIT = 4;
  public static final int CUSTOMER_DATA_OFFSET = 155;

  public static final int ITEM_BYTES = 82;
  public static final int ITEM_PRICE = 0;

  public static final int STOCK_BYTES = 322;
  public static final int STOCK_QUANTITY = 0;
  public static final int STOCK_SOLD = 1;
  public static final int STOCK_ORDERS = 2;
  public static final int STOCK_REMOTE_ORDERS = 3;

  /** The first of a stock's ten texts for the districts, each of three columns. */
  public static final int STOCK_TEXTS = 4;

  public static final int TEXT_COLUMNS = 3;

  public static final int ORDER_COLUMNS = 4;
  public static final int ORDER_CUSTOMER = 0;
  public static final int ORDER_TIME = 1;
  public static final int ORDER_LINES = 2;
  public static final int ORDER_ALL_LOCAL = 3;

  /** An order's lines follow each other in one value. */
  public static final int LINE_COLUMNS = 7;

  public static final int LINE_ITEM = 0;
  public static final int LINE_SUPPLIER = 1;
  public static final int LINE_QUANTITY = 2;
  public static final int LINE_AMOUNT = 3;
  public static final int LINE_TEXT = 4;

  public static final int HISTORY_COLUMNS = 6;
  public static final int HISTORY_CUSTOMER = 0;
  public static final int HISTORY_TIME = 1;
  public static final int HISTORY_AMOUNT = 2;

  /** What follows the {@code #} in the keys that depend on a district's, before the row's id. */
  public static final String ORDER = "o";

  public static final String NEW_ORDER = "n";
  public static final String LINES = "l";
  public static final String HISTORY = "h";

  private final byte[] content;
  private final ByteBuffer columns;

  public TpccRow(byte[] content) {
    this.content = content;
    columns = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
  }

  public static TpccRow ofColumns(int count) {
    return new TpccRow(new byte[count * Long.BYTES]);
  }

  static TpccRow read(View view, Bytes key, String whenMissing) {
    Bytes value = view.get(key);
    if (value == null) {
      throw new Abort(whenMissing);
    }
    return new TpccRow(value.toArray());
  }

  public int columns() {
    return content.length / Long.BYTES;
  }

  public long get(int column) {
    return columns.getLong(column * Long.BYTES);
  }

  public TpccRow set(int column, long value) {
    columns.putLong(column * Long.BYTES, value);
    return this;
  }

  public TpccRow add(int column, long amount) {
    return set(column, get(column) + amount);
  }

  /** The row itself, not a copy. */
  public byte[] array() {
    return content;
  }

  Bytes bytes() {
    return Bytes.of(content);
  }
}
