/**
 * A node's view of its cluster, as JSON. Front ends give it in reply to {@code ALOHA.STATUS}, and
 * every node serves it on its health port.
 */
@NullMarked
package io.aloha.server.status;

import org.jspecify.annotations.NullMarked;
