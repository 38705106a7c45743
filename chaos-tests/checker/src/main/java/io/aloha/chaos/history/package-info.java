/**
 * Judges what clients saw of list-append transactions for strict serializability. Every order is
 * inferred from the lists that were read and from the clients' own clock, never from the database.
 * It knows nothing of ALOHA, so it serves simulated and real clusters alike.
 */
@NullMarked
package io.aloha.chaos.history;

import org.jspecify.annotations.NullMarked;
