package io.aloha.bench.procedure;

import io.aloha.procedure.Bytes;
import io.aloha.procedure.Call;
import io.aloha.procedure.Procedure;
import io.aloha.procedure.Reply;
import java.util.List;

/**
 * TPC-C's Payment. The keys are the warehouse, the district and the customer, and the district is
 * the determinate key of the history row. The one argument is a {@link TpccRow}: customer and
 * amount.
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
    TpccRow input = new TpccRow(call.arguments().get(0).toArray());
    long amount = input.get(1);
    TpccRow warehouse = TpccRow.read(call, keys.get(0), "no such warehouse");
    TpccRow district = TpccRow.read(call, keys.get(1), "no such district");
    TpccRow customer = TpccRow.read(call, keys.get(2), "no such customer");
    long id = district.get(TpccRow.DISTRICT_NEXT_PAYMENT);
    warehouse.add(TpccRow.YEAR_TO_DATE, amount);
    district.add(TpccRow.YEAR_TO_DATE, amount).add(TpccRow.DISTRICT_NEXT_PAYMENT, 1);
    customer
        .add(TpccRow.CUSTOMER_BALANCE, -amount)
        .add(TpccRow.CUSTOMER_PAID, amount)
        .add(TpccRow.CUSTOMER_PAYMENTS, 1);
    if (customer.get(TpccRow.CUSTOMER_BAD_CREDIT) != 0) {
      prepend(input.array(), customer.array());
    }
    TpccRow history =
        TpccRow.ofColumns(TpccRow.HISTORY_COLUMNS)
            .set(TpccRow.HISTORY_CUSTOMER, input.get(0))
            .set(TpccRow.HISTORY_TIME, call.timeMillis())
            .set(TpccRow.HISTORY_AMOUNT, amount);
    call.set(keys.get(0), warehouse.bytes());
    call.set(keys.get(1), district.bytes());
    call.set(keys.get(2), customer.bytes());
    call.set(keys.get(1).dependent(TpccRow.HISTORY + id), history.bytes());
    return Reply.of(customer.get(TpccRow.CUSTOMER_BALANCE));
  }

  private static void prepend(byte[] note, byte[] customer) {
    int data = TpccRow.CUSTOMER_DATA_OFFSET;
    System.arraycopy(
        customer, data, customer, data + note.length, customer.length - data - note.length);
    System.arraycopy(note, 0, customer, data, note.length);
  }
}
