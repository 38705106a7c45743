package io.aloha.bench.procedure;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import java.util.List;

/**
 * TPC-C's Payment. The keys are the warehouse, the district and the customer, and the district is
 * the determinate key of the history row. The one argument is a {@link Row}: customer and amount.
 */
public final class Payment implements Procedure {
  public static final String NAME = "payment";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public Reply run(Call call) {
    List<Bytes> keys = call.keys();
    Row input = new Row(call.arguments().get(0).toArray());
    long amount = input.get(1);
    Row warehouse = Row.read(call, keys.get(0), "no such warehouse");
    Row district = Row.read(call, keys.get(1), "no such district");
    Row customer = Row.read(call, keys.get(2), "no such customer");
    long id = district.get(Row.DISTRICT_NEXT_PAYMENT);
    warehouse.add(Row.YEAR_TO_DATE, amount);
    district.add(Row.YEAR_TO_DATE, amount).add(Row.DISTRICT_NEXT_PAYMENT, 1);
    customer
        .add(Row.CUSTOMER_BALANCE, -amount)
        .add(Row.CUSTOMER_PAID, amount)
        .add(Row.CUSTOMER_PAYMENTS, 1);
    if (customer.get(Row.CUSTOMER_BAD_CREDIT) != 0) {
      prepend(input.array(), customer.array());
    }
    Row history =
        Row.ofColumns(Row.HISTORY_COLUMNS)
            .set(Row.HISTORY_CUSTOMER, input.get(0))
            .set(Row.HISTORY_TIME, call.timeMillis())
            .set(Row.HISTORY_AMOUNT, amount);
    call.set(keys.get(0), warehouse.bytes());
    call.set(keys.get(1), district.bytes());
    call.set(keys.get(2), customer.bytes());
    call.set(keys.get(1).dependent(Row.HISTORY + id), history.bytes());
    return Reply.of(customer.get(Row.CUSTOMER_BALANCE));
  }

  private static void prepend(byte[] note, byte[] customer) {
    int data = Row.CUSTOMER_DATA_OFFSET;
    System.arraycopy(
        customer, data, customer, data + note.length, customer.length - data - note.length);
    System.arraycopy(note, 0, customer, data, note.length);
  }
}
