/** The command line of {@code aloha chaos}, which chooses the cluster to attack. */
@NullMarked
package io.aloha.chaos.tool;

import org.jspecify.annotations.NullMarked;
