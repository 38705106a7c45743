/**
 * The procedures that the workloads call. They go to the nodes in a jar, so they use only the JDK
 * and the procedure API.
 */
@NullMarked
package io.aloha.bench.procedure;

import org.jspecify.annotations.NullMarked;
