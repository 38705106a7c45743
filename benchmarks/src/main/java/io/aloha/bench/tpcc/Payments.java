package io.aloha.bench.tpcc;

import io.aloha.bench.load.Answer;
import io.aloha.bench.load.Client;
import io.aloha.bench.load.Requests;
import io.aloha.bench.procedure.Payment;
import io.aloha.bench.procedure.Row;
import io.aloha.bench.tpcc.Schema.Table;
import java.util.SplittableRandom;

/** Sends payments, each by a customer of the warehouse in the other partition. */
final class Payments implements Client {
  private static final byte[] HEAD = Requests.head(4, "FCALL", Payment.NAME, "3");

  private final Schema schema;
  private final Books books;
  private final SplittableRandom random;
  private final Row input = Row.ofColumns(2);

  Payments(Schema schema, Books books, SplittableRandom random) {
    this.schema = schema;
    this.books = books;
    this.random = random;
  }

  @Override
  public int begin(int slot, Requests out) {
    int district = random.nextInt(schema.districts);
    int home = schema.warehouseOf(district);
    int theirs =
        (1 - home) * Schema.DISTRICTS_PER_WAREHOUSE
            + random.nextInt(Schema.DISTRICTS_PER_WAREHOUSE);
    int customer = NonUniform.customer(random, schema, theirs);
    int amount = random.nextInt(100, 500_001);
    books.paid()[district] += amount;
    out.encoded(HEAD);
    out.numbered(schema.prefix(Table.WAREHOUSE, home), 0);
    out.numbered(schema.prefix(Table.DISTRICT, home), district);
    out.numbered(schema.prefix(Table.CUSTOMER, 1 - home), customer);
    out.argument(input.set(0, customer).set(1, amount).array(), input.array().length);
    return 1;
  }

  @Override
  public int answered(int slot, Answer answer, Requests out) {
    answer.require(0, 1);
    return 0;
  }
}
