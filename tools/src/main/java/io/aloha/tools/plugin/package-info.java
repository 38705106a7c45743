/**
 * The {@code kubectl aloha} plugin. It reaches Kubernetes only by running kubectl, so it has the
 * user's own context and credentials, and it asks the operator for every restart and switchover.
 */
@NullMarked
package io.aloha.tools.plugin;

import org.jspecify.annotations.NullMarked;
