/**
 * Load generators. They share the cores with the servers, so the one for RESP is a single thread
 * that allocates nothing for a transaction.
 */
@NullMarked
package io.aloha.bench.load;

import org.jspecify.annotations.NullMarked;
