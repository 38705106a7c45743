/**
 * What the command line and the plugin ask of a running cluster. It speaks the Redis protocol to a
 * front end, so it works alike on this machine and through a port-forward.
 */
@NullMarked
package io.aloha.tools.client;

import org.jspecify.annotations.NullMarked;
