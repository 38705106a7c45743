/**
 * The key-value workloads. Each loads its data, makes transactions, and keeps enough of a record to
 * check the data afterwards.
 */
@NullMarked
package io.aloha.bench.workload;

import org.jspecify.annotations.NullMarked;
