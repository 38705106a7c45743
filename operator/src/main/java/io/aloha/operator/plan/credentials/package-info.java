/**
 * Plans a cluster's passwords and certificates. A rotation goes in stages, so that pods which see a
 * changed Secret at different moments still accept each other.
 */
@NullMarked
package io.aloha.operator.plan.credentials;

import org.jspecify.annotations.NullMarked;
