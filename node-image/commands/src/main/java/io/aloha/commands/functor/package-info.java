/**
 * What operations mean. {@link io.aloha.engine.functor.Functors} writes them, a {@link
 * io.aloha.engine.functor.Processor} computes them against a store, and {@link
 * io.aloha.engine.functor.Result} reads the answers. Every replica computes for itself, so what a
 * functor writes depends only on its body, the store and the epoch's time.
 */
@NullMarked
package io.aloha.commands.functor;

import org.jspecify.annotations.NullMarked;
