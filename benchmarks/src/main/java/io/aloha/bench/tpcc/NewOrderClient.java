package io.aloha.bench.tpcc;

import io.aloha.bench.load.ReplySummary;
import io.aloha.bench.load.RequestBuffer;
import io.aloha.bench.load.RespLoadClient;
import io.aloha.bench.procedure.NewOrder;
import io.aloha.bench.procedure.TpccRow;
import io.aloha.bench.process.BenchException;
import io.aloha.bench.tpcc.TpccSchema.Table;
import io.aloha.bench.workload.TenKeysWorkload;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Sends orders of 5 to 15 lines. The first line's stock is always in the other partition, and one
 * order in a hundred ends with an unknown item, and must abort.
 */
final class NewOrderClient implements RespLoadClient {
  private static final int FEWEST_LINES = 5;
  private static final int MOST_LINES = 15;
  private static final String ABORTED = "ABORTED " + NewOrder.UNKNOWN_ITEM;
  private static final byte[][] HEADS =
      IntStream.rangeClosed(0, MOST_LINES)
          .map(lines -> NewOrder.HEAD + 2 * lines)
          .mapToObj(keys -> RequestBuffer.head(keys + 1, "FCALL", NewOrder.NAME, "" + keys))
          .toArray(byte[][]::new);

  private final TpccSchema schema;
  private final DistrictTotals totals;
  private final SplittableRandom random;
  private final boolean[] mustAbort;
  private final int[] items = new int[MOST_LINES];
  private final TpccRow input =
      TpccRow.ofColumns(NewOrder.HEAD + MOST_LINES * NewOrder.COLUMNS_PER_LINE);

  NewOrderClient(TpccSchema schema, DistrictTotals totals, SplittableRandom random, int depth) {
    this.schema = schema;
    this.totals = totals;
    this.random = random;
    mustAbort = new boolean[depth];
  }

  @Override
  public int begin(int slot, RequestBuffer out) {
    int district = random.nextInt(schema.districts);
    int warehouse = schema.warehouseOf(district);
    int home = schema.groupOfDistrict(district);
    int customer = NonUniformRandom.customer(random, schema, district);
    int lines = random.nextInt(FEWEST_LINES, MOST_LINES + 1);
    mustAbort[slot] = random.nextInt(100) == 0;
    totals.orders()[district] += mustAbort[slot] ? 0 : 1;

    out.encoded(HEADS[lines]);
    out.numbered(schema.prefix(Table.WAREHOUSE, home), 0);
    out.numbered(schema.prefix(Table.DISTRICT, home), district);
    out.numbered(schema.prefix(Table.CUSTOMER, home), customer);
    input.set(0, warehouse).set(1, district).set(2, customer);
    int column = NewOrder.HEAD;
    for (int line = 0; line < lines; line++, column += NewOrder.COLUMNS_PER_LINE) {
      boolean remote = !schema.scaled && (line == 0 || random.nextInt(100) == 0);
      int supplier = remote ? 1 - warehouse : warehouse;
      int item = mustAbort[slot] && line == lines - 1 ? schema.items : item(line, supplier, home);
      out.numbered(schema.prefix(Table.ITEM, schema.groupOfItem(warehouse, item)), item);
      out.numbered(schema.prefix(Table.STOCK, schema.groupOfItem(supplier, item)), item);
      input.set(column, item).set(column + 1, supplier).set(column + 2, random.nextInt(1, 11));
    }
    out.argument(input.array(), column * Long.BYTES);
    return 1;
  }

  private int item(int line, int supplier, int home) {
    do {
      items[line] = NonUniformRandom.item(random, schema);
    } while (TenKeysWorkload.isRepeated(items, line)
        || (line == 0 && schema.groupOfItem(supplier, items[0]) % 2 == home % 2));
    return items[line];
  }

  @Override
  public int answered(int slot, ReplySummary answer, RequestBuffer out) {
    if (!mustAbort[slot]) {
      answer.require(0, 2);
    } else if (!ABORTED.equals(answer.error())) {
      throw new BenchException(
          "an order of an unknown item did not abort as it must; its error is " + answer.error());
    }
    return 0;
  }
}
