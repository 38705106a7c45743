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
 * {@link Row}: warehouse, district and customer, then item, supplier and quantity for each line.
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
    Row input = new Row(call.arguments().get(0).toArray());
    Row warehouse = Row.read(call, keys.get(0), "no such warehouse");
    Row district = Row.read(call, keys.get(1), "no such district");
    Row customer = Row.read(call, keys.get(2), "no such customer");
    long id = district.get(Row.DISTRICT_NEXT_ORDER);
    call.set(keys.get(1), district.add(Row.DISTRICT_NEXT_ORDER, 1).bytes());

    int count = (keys.size() - HEAD) / 2;
    Row lines = Row.ofColumns(count * Row.LINE_COLUMNS);
    long total = 0;
    boolean allLocal = true;
    for (int line = 0; line < count; line++) {
      allLocal &= supply(call, input, line, lines);
      total += lines.get(line * Row.LINE_COLUMNS + Row.LINE_AMOUNT);
    }
    Row order =
        Row.ofColumns(Row.ORDER_COLUMNS)
            .set(Row.ORDER_CUSTOMER, input.get(2))
            .set(Row.ORDER_TIME, call.timeMillis())
            .set(Row.ORDER_LINES, count)
            .set(Row.ORDER_ALL_LOCAL, allLocal ? 1 : 0);
    call.set(keys.get(1).dependent(Row.ORDER + id), order.bytes());
    call.set(keys.get(1).dependent(Row.NEW_ORDER + id), Row.ofColumns(1).set(0, id).bytes());
    call.set(keys.get(1).dependent(Row.LINES + id), lines.bytes());

    total = total * (WHOLE - customer.get(Row.CUSTOMER_DISCOUNT)) / WHOLE;
    total = total * (WHOLE + warehouse.get(Row.TAX) + district.get(Row.TAX)) / WHOLE;
    return Reply.of(List.of(Reply.of(id), Reply.of(total)));
  }

  /** Takes one line from its stock, and says whether that is the order's own warehouse's. */
  private static boolean supply(Call call, Row input, int line, Row lines) {
    int from = HEAD + line * COLUMNS_PER_LINE;
    long supplier = input.get(from + 1);
    long quantity = input.get(from + 2);
    boolean local = supplier == input.get(0);
    Row item = Row.read(call, call.keys().get(HEAD + 2 * line), UNKNOWN_ITEM);
    Bytes stockKey = call.keys().get(HEAD + 2 * line + 1);
    Row stock = Row.read(call, stockKey, "no such stock");
    long left = stock.get(Row.STOCK_QUANTITY) - quantity;
    stock
        .set(Row.STOCK_QUANTITY, left >= 10 ? left : left + 91)
        .add(Row.STOCK_SOLD, quantity)
        .add(Row.STOCK_ORDERS, 1)
        .add(Row.STOCK_REMOTE_ORDERS, local ? 0 : 1);
    call.set(stockKey, stock.bytes());

    int to = line * Row.LINE_COLUMNS;
    lines
        .set(to + Row.LINE_ITEM, input.get(from))
        .set(to + Row.LINE_SUPPLIER, supplier)
        .set(to + Row.LINE_QUANTITY, quantity)
        .set(to + Row.LINE_AMOUNT, quantity * item.get(Row.ITEM_PRICE));
    int text = Row.STOCK_TEXTS + (int) (input.get(1) % 10) * Row.TEXT_COLUMNS;
    for (int column = 0; column < Row.TEXT_COLUMNS; column++) {
      lines.set(to + Row.LINE_TEXT + column, stock.get(text + column));
    }
    return local;
  }
}
