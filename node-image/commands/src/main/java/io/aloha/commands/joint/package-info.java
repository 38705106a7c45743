/**
 * Operations that need values from more than one partition. Each participant exports what its keys
 * held just before the operation; those with something to write then run the same program on the
 * same values, and each keeps its own writes. So all reach one verdict in a single exchange.
 */
@NullMarked
package io.aloha.commands.joint;

import org.jspecify.annotations.NullMarked;
