package io.aloha.bench.tpcc;

import io.aloha.bench.load.ReplySummary;
import io.aloha.bench.load.RequestBuffer;
import io.aloha.bench.load.RespLoadClient;
import io.aloha.bench.procedure.Payment;
import io.aloha.bench.procedure.TpccRow;
import io.aloha.bench.tpcc.TpccSchema.Table;
import java.util.SplittableRandom;

/** Sends payments, each by a customer of the warehouse in the other partition. */
final class PaymentClient implements RespLoadClient {
  private static final byte[] HEAD = RequestBuffer.head(4, "FCALL", Payment.NAME, "3");

  private final TpccSchema schema;
  private final DistrictTotals totals;
  private final SplittableRandom random;
  private final TpccRow input = TpccRow.ofColumns(2);

  PaymentClient(TpccSchema schema, DistrictTotals totals, SplittableRandom random) {
    this.schema = schema;
    this.totals = totals;
    this.random = random;
  }

  @Override
  public int begin(int slot, RequestBuffer out) {
    int district = random.nextInt(schema.districts);
    int home = schema.warehouseOf(district);
    int theirs =
        (1 - home) * TpccSchema.DISTRICTS_PER_WAREHOUSE
            + random.nextInt(TpccSchema.DISTRICTS_PER_WAREHOUSE);
    int customer = NonUniformRandom.customer(random, schema, theirs);
    int amount = random.nextInt(100, 500_001);
    totals.paid()[district] += amount;
    out.encoded(HEAD);
    out.numbered(schema.prefix(Table.WAREHOUSE, home), 0);
    out.numbered(schema.prefix(Table.DISTRICT, home), district);
    out.numbered(schema.prefix(Table.CUSTOMER, 1 - home), customer);
    out.argument(input.set(0, customer).set(1, amount).array(), input.array().length);
    return 1;
  }

  @Override
  public int answered(int slot, ReplySummary answer, RequestBuffer out) {
    answer.require(0, 1);
    return 0;
  }
}
