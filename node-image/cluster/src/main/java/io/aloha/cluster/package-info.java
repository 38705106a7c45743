/**
 * What every part of ALOHA must agree on: how bytes are encoded, and what a cluster consists of. It
 * depends on no other module of ALOHA.
 */
@NullMarked
package io.aloha.cluster;

import org.jspecify.annotations.NullMarked;
