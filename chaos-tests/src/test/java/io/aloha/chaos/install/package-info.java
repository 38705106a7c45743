/**
 * Tests what a new user meets: the release archive, pushing the images, and the manual's commands
 * and links. It also tests the build's own tiers and its builds of past commits.
 */
@NullMarked
package io.aloha.chaos.install;

import org.jspecify.annotations.NullMarked;
