/**
 * The chaos tool's target on Kubernetes: a cluster in a namespace of its own, and the faults that
 * pods, nodes and the control plane can suffer. {@code KubernetesFaultCatalog} lists them. Those
 * that need more than the API use the Kubernetes of {@code chaos-tests/kube}.
 */
@NullMarked
package io.aloha.chaos.kubernetes;

import org.jspecify.annotations.NullMarked;
