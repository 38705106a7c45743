/**
 * What operations mean. {@link io.aloha.commands.functor.FunctorEncoder} writes them, a {@link
 * io.aloha.commands.functor.FunctorProcessor} computes them against a store, and {@link
 * io.aloha.commands.functor.ResultKind} reads their results. Every replica computes for itself, so
 * what a functor writes depends only on its body, the store and the epoch's time.
 */
@NullMarked
package io.aloha.commands.functor;

import org.jspecify.annotations.NullMarked;
