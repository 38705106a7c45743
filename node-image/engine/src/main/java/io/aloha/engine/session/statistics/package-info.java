/**
 * What a front end counts and gathers for INFO and SLOWLOG. None of it is stored, and no reply of a
 * data command depends on it.
 */
@NullMarked
package io.aloha.engine.session.statistics;

import org.jspecify.annotations.NullMarked;
