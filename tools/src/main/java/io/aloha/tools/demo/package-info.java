/**
 * A bank that keeps its books right while its nodes are killed. One scenario runs on either of two
 * kinds of cluster: local processes, or pods on Kubernetes.
 */
@NullMarked
package io.aloha.tools.demo;

import org.jspecify.annotations.NullMarked;
