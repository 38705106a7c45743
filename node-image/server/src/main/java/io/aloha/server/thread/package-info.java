/**
 * Makes every thread of the server and the tools that is not one of Vert.x's own. Whatever must be
 * true of all such threads is settled here.
 */
@NullMarked
package io.aloha.server.thread;

import org.jspecify.annotations.NullMarked;
