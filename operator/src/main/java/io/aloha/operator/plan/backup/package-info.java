/** Plans backups, the archive and restores. */
@NullMarked
package io.aloha.operator.plan.backup;

import org.jspecify.annotations.NullMarked;
