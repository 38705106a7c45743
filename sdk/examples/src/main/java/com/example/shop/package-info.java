/**
 * A shop's procedures, one of each kind. Each is listed in {@code
 * META-INF/services/io.aloha.procedure.Procedure}, which is how a cluster finds it.
 */
@NullMarked
package com.example.shop;

import org.jspecify.annotations.NullMarked;
