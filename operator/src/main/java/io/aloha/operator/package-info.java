/**
 * The operator. Each pass observes a cluster, plans the next step with pure functions and applies
 * it. Failover is no part of it: the nodes do that by themselves.
 */
@NullMarked
package io.aloha.operator;

import org.jspecify.annotations.NullMarked;
