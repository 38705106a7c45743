/**
 * The two documents that describe a cluster: the topology says what is wanted, and the membership
 * says what is. Both are immutable values; keys reach partitions through the membership's slot map.
 */
@NullMarked
package io.aloha.cluster.membership;

import org.jspecify.annotations.NullMarked;
