/**
 * The epoch-manager role. Every epoch manager detects failures and plans the next membership, and
 * the primary also runs the epochs. Nothing here is durable except the membership itself.
 */
@NullMarked
package io.aloha.engine.manager;

import org.jspecify.annotations.NullMarked;
