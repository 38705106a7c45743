/**
 * Plans the topology, the pods and the volumes of a cluster's nodes. Every decision to restart a
 * pod or to delete a volume is made here, and each first checks that the data is safe without it.
 */
@NullMarked
package io.aloha.operator.plan.nodes;

import org.jspecify.annotations.NullMarked;
