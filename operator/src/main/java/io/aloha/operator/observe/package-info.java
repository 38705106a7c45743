/**
 * What exists of a cluster at one moment. It is read from the API server and not from a cache,
 * because a restart that is decided on an old view can take down a second replica.
 */
@NullMarked
package io.aloha.operator.observe;

import org.jspecify.annotations.NullMarked;
