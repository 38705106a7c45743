/**
 * Loads and runs stored procedures. Their code travels through the log as data and each call names
 * it by digest, so replicas and replays run the very same code whatever jars their nodes were
 * started with.
 */
@NullMarked
package io.aloha.commands.procedure;

import org.jspecify.annotations.NullMarked;
