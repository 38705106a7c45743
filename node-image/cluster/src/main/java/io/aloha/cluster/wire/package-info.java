/**
 * Binary encoding for messages, log records and operations. Fixed-width numbers are little-endian,
 * and variable-width ones carry seven bits a byte, lowest first.
 */
@NullMarked
package io.aloha.cluster.wire;

import org.jspecify.annotations.NullMarked;
