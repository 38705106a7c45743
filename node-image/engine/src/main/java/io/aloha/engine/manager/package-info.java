/**
 * The epoch manager. Every one calls the roll and plans the next membership; the primary also
 * recovers after each new version, then grants, closes and commits epochs. None of it is durable,
 * except the membership itself.
 */
@NullMarked
package io.aloha.engine.manager;

import org.jspecify.annotations.NullMarked;
