/** Plans a cluster's passwords and certificates, and their rotation. */
@NullMarked
package io.aloha.operator.plan.credentials;

import org.jspecify.annotations.NullMarked;
