/**
 * The Kubernetes objects that make up a cluster, as pure functions of its spec. Nothing here knows
 * what exists already.
 */
@NullMarked
package io.aloha.operator.desired;

import org.jspecify.annotations.NullMarked;
