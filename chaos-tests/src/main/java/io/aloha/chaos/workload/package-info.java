/**
 * The clients of a chaos run. They speak the Redis protocol, record every request with its reply,
 * and keep their own record of what the database must hold.
 */
@NullMarked
package io.aloha.chaos.workload;

import org.jspecify.annotations.NullMarked;
