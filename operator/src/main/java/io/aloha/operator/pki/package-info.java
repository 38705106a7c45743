/**
 * Certificates and keys: reading, checking and issuing them. It decides nothing about when, and no
 * message of it quotes a Secret's content.
 */
@NullMarked
package io.aloha.operator.pki;

import org.jspecify.annotations.NullMarked;
