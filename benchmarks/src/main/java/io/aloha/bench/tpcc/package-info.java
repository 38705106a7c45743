/**
 * The client's side of TPC-C's NewOrder and Payment. It knows where the rows are, draws the
 * transactions' inputs and checks the consistency conditions.
 */
@NullMarked
package io.aloha.bench.tpcc;

import org.jspecify.annotations.NullMarked;
