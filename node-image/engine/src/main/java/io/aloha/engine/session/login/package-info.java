/**
 * The two users of a front end and their passwords. The server supplies the passwords, and may
 * change them while it runs.
 */
@NullMarked
package io.aloha.engine.session.login;

import org.jspecify.annotations.NullMarked;
