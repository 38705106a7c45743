/**
 * Backups, archives and restores of real local clusters, to folders and to an S3 server that the
 * tests start, and the stored fixtures that every release must open.
 */
@NullMarked
package io.aloha.chaos.backup;

import org.jspecify.annotations.NullMarked;
