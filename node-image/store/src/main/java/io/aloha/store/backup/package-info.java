/**
 * The form in which keys leave a cluster for a backup or an archive. It is independent of slots and
 * partitions.
 */
@NullMarked
package io.aloha.store.backup;

import org.jspecify.annotations.NullMarked;
