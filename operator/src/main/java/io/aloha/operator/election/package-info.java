/**
 * Which of the operator's pods acts, and where. A pod watches and writes nothing but the lease
 * until it is elected, and ends as soon as it cannot be sure that it still leads.
 */
@NullMarked
package io.aloha.operator.election;

import org.jspecify.annotations.NullMarked;
