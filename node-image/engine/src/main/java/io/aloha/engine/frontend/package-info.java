/**
 * The front end: it stamps its clients' transactions, sends them to the back ends in numbered
 * batches and answers at commit. It reads at its last drained epoch, and settles its own or a
 * failed neighbour's batches in a recovery.
 */
@NullMarked
package io.aloha.engine.frontend;

import org.jspecify.annotations.NullMarked;
