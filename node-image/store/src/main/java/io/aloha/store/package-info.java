/**
 * One partition's keys in memory, readable as of the end of any epoch from the horizon on. Records
 * lie in byte slabs under a primitive index, so the garbage collector sees no object per key.
 */
@NullMarked
package io.aloha.store;

import org.jspecify.annotations.NullMarked;
