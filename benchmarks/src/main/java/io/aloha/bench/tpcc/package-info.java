/**
 * The client's side of TPC-C's NewOrder and Payment: where the rows are, the transactions' inputs
 * and the consistency conditions.
 */
@NullMarked
package io.aloha.bench.tpcc;

import org.jspecify.annotations.NullMarked;
