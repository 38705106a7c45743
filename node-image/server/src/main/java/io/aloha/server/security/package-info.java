/**
 * What stands between a socket and a node: TLS, passwords, and the bounds on callers that have not
 * yet proved anything. Certificates and passwords come from files, which are followed as they
 * change.
 */
@NullMarked
package io.aloha.server.security;

import org.jspecify.annotations.NullMarked;
