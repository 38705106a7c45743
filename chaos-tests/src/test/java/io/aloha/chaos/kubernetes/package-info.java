/**
 * Tests against the Kubernetes of {@code chaos-tests/kube}, with the operator installed as users
 * install it. Each class has a {@code restricted} namespace and one cluster, which its tests share.
 */
@NullMarked
package io.aloha.chaos.kubernetes;

import org.jspecify.annotations.NullMarked;
