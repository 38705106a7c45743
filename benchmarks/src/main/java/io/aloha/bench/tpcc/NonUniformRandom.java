package io.aloha.bench.tpcc;

import java.util.SplittableRandom;

/** TPC-C's NURand, counted from 0. */
final class NonUniformRandom {
  private static final int SHIFT = 259;

  private NonUniformRandom() {}

  static int item(SplittableRandom random, TpccSchema schema) {
    return draw(random, 8_191, schema.items);
  }

  /** One of the district's customers, numbered across all districts. */
  static int customer(SplittableRandom random, TpccSchema schema, int district) {
    return district * schema.customersPerDistrict
        + draw(random, 1_023, schema.customersPerDistrict);
  }

  private static int draw(SplittableRandom random, int mask, int count) {
    return ((random.nextInt(mask + 1) | random.nextInt(count)) + SHIFT) % count;
  }
}
