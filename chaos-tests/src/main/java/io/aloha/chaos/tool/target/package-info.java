/**
 * What a chaos run needs of the cluster that it attacks: front ends to call, faults to inflict and
 * resources to watch. Local processes and Kubernetes each implement it.
 */
@NullMarked
package io.aloha.chaos.tool.target;

import org.jspecify.annotations.NullMarked;
