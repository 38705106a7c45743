/**
 * What is measured, and how. An experiment is a list of points, and all points of one server share
 * one start of it.
 */
@NullMarked
package io.aloha.bench.experiment;

import org.jspecify.annotations.NullMarked;
