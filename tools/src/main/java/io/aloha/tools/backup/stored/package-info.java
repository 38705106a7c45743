/**
 * Backups and archives at rest: the folder or bucket that holds them, their layout and their
 * formats. Files are only ever created and deleted, never changed, and each is checked when read.
 */
@NullMarked
package io.aloha.tools.backup.stored;

import org.jspecify.annotations.NullMarked;
