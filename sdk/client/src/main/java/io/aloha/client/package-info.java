/**
 * The Java client, which starts at {@link io.aloha.client.AlohaClient}. It fails over between front
 * ends, and puts a token on every write so that a retry cannot apply it twice.
 */
@NullMarked
package io.aloha.client;

import org.jspecify.annotations.NullMarked;
