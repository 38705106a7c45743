/** Plans the pods and volumes of a cluster's nodes. */
@NullMarked
package io.aloha.operator.plan.nodes;

import org.jspecify.annotations.NullMarked;
