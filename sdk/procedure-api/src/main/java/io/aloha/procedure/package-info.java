/**
 * Stored procedures: plain Java over declared keys, called with {@code FCALL}. Implement {@link
 * io.aloha.procedure.Procedure} and list the class in {@code
 * META-INF/services/io.aloha.procedure.Procedure}.
 */
@NullMarked
package io.aloha.procedure;

import org.jspecify.annotations.NullMarked;
