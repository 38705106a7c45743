/**
 * A transaction as the protocol sees it: a run of operations, each addressed to a slot, and one
 * result for each. What an operation means is the functors' business.
 */
@NullMarked
package io.aloha.commands.transaction;

import org.jspecify.annotations.NullMarked;
