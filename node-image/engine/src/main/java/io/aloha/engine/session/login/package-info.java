/** Who may log in, and with which passwords. */
@NullMarked
package io.aloha.engine.session.login;

import org.jspecify.annotations.NullMarked;
