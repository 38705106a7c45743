/**
 * Plans the Jobs and the Deployment that back up, archive and restore a cluster. It also works out
 * the conditions that report on them.
 */
@NullMarked
package io.aloha.operator.plan.backup;

import org.jspecify.annotations.NullMarked;
