package io.aloha.bench.procedure;

import io.aloha.procedure.Access;
import io.aloha.procedure.Arguments;
import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import java.util.ArrayList;
import java.util.List;

/**
 * TPC-C's NewOrder. The keys are the warehouse, the district, the customer, and an item and a stock
 * for each line. The district is the determinate key of the order's rows. The one argument is a
 * {@link TpccRow}: warehouse, district and customer, then item, supplier and quantity for each
 * line.
 */
public final class NewOrder implements Procedure {
  public static final String NAME = "new_order";
  public static final String UNKNOWN_ITEM = "item number is not valid";

  /** The keys, and the columns of the argument, before the first line's. */
  public static final int HEAD = 3;

  public static final int COLUMNS_PER_LINE = 3;

  private static final int WHOLE = 10_000;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public List<Access> access(Arguments call) {
    List<Access> access = new ArrayList<>(call.keys().size());
    for (int key = 0; key < call.keys().size(); key++) {
      boolean written = key == 1 || (key > HEAD && key % 2 == 0);
      access.add(written ? Access.READ_WRITE : Access.READ);
    }
    return access;
  }

  @Override
  public Reply run(Call call) {
    List<Bytes> keys = call.keys();
    TpccRow input = new TpccRow(call.arguments().get(0).toArray());
    TpccRow warehouse = TpccRow.read(call, keys.get(0), "no such warehouse");
    TpccRow district = TpccRow.read(call, keys.get(1), "no such district");
    TpccRow customer = TpccRow.read(call, keys.get(2), "no such customer");
    long id = district.get(TpccRow.DISTRICT_NEXT_ORDER);
    call.set(keys.get(1), district.add(TpccRow.DISTRICT_NEXT_ORDER, 1).bytes());

    int count = (keys.size() - HEAD) / 2;
    TpccRow lines = TpccRow.ofColumns(count * TpccRow.LINE_COLUMNS);
    long total = 0;
    boolean allLocal = true;
    for (int line = 0; line < count; line++) {
      allLocal &= supply(call, input, line, lines);
      total += lines.get(line * TpccRow.LINE_COLUMNS + TpccRow.LINE_AMOUNT);
    }
    TpccRow order =
        TpccRow.ofColumns(TpccRow.ORDER_COLUMNS)
            .set(TpccRow.ORDER_CUSTOMER, input.get(2))
            .set(TpccRow.ORDER_TIME, call.timeMillis())
            .set(TpccRow.ORDER_LINES, count)
            .set(TpccRow.ORDER_ALL_LOCAL, allLocal ? 1 : 0);
    call.set(keys.get(1).dependent(TpccRow.ORDER + id), order.bytes());
    call.set(
        keys.get(1).dependent(TpccRow.NEW_ORDER + id), TpccRow.ofColumns(1).set(0, id).bytes());
    call.set(keys.get(1).dependent(TpccRow.LINES + id), lines.bytes());

    total = total * (WHOLE - customer.get(TpccRow.CUSTOMER_DISCOUNT)) / WHOLE;
    total = total * (WHOLE + warehouse.get(TpccRow.TAX) + district.get(TpccRow.TAX)) / WHOLE;
    return Reply.of(List.of(Reply.of(id), Reply.of(total)));
  }

  /** Takes one line from its stock, and says whether that is the order's own warehouse's. */
  private static boolean supply(Call call, TpccRow input, int line, TpccRow lines) {
    int from = HEAD + line * COLUMNS_PER_LINE;
    long supplier = input.get(from + 1);
    long quantity = input.get(from + 2);
    boolean local = supplier == input.get(0);
    TpccRow item = TpccRow.read(call, call.keys().get(HEAD + 2 * line), UNKNOWN_ITEM);
    Bytes stockKey = call.keys().get(HEAD + 2 * line + 1);
    TpccRow stock = TpccRow.read(call, stockKey, "no such stock");
    long left = stock.get(TpccRow.STOCK_QUANTITY) - quantity;
    stock
        .set(TpccRow.STOCK_QUANTITY, left >= 10 ? left : left + 91)
        .add(TpccRow.STOCK_SOLD, quantity)
        .add(TpccRow.STOCK_ORDERS, 1)
        .add(TpccRow.STOCK_REMOTE_ORDERS, local ? 0 : 1);
    call.set(stockKey, stock.bytes());

    int to = line * TpccRow.LINE_COLUMNS;
    lines
        .set(to + TpccRow.LINE_ITEM, input.get(from))
        .set(to + TpccRow.LINE_SUPPLIER, supplier)
        .set(to + TpccRow.LINE_QUANTITY, quantity)
        .set(to + TpccRow.LINE_AMOUNT, quantity * item.get(TpccRow.ITEM_PRICE));
    int text = TpccRow.STOCK_TEXTS + (int) (input.get(1) % 10) * TpccRow.TEXT_COLUMNS;
    for (int column = 0; column < TpccRow.TEXT_COLUMNS; column++) {
      lines.set(to + TpccRow.LINE_TEXT + column, stock.get(text + column));
    }
    return local;
  }
}
