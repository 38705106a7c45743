/**
 * What a new user meets: the release archive, the command line's help, pushing the images, and the
 * manual's commands and links.
 */
@NullMarked
package io.aloha.chaos.install;

import org.jspecify.annotations.NullMarked;
