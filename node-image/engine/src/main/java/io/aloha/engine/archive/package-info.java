/**
 * What backups and the archive read from a partition: its keys at one epoch, and what each later
 * epoch wrote. Both are served in pages.
 */
@NullMarked
package io.aloha.engine.archive;

import org.jspecify.annotations.NullMarked;
