/**
 * Runs a resource on one machine, doing what the operator and the kubelets do on Kubernetes. It
 * reads the resource file, writes the topology and keeps the nodes running. The membership is left
 * to the epoch managers.
 */
@NullMarked
package io.aloha.tools.local;

import org.jspecify.annotations.NullMarked;
