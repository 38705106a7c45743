/**
 * The topology and the membership as JSON, the same in a ConfigMap and in a file. Each document
 * names its format, so that an old release never mistakes a newer document for a damaged one.
 */
@NullMarked
package io.aloha.cluster.document;

import org.jspecify.annotations.NullMarked;
