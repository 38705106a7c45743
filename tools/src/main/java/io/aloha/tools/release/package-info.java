/**
 * Releases of ALOHA. The command line and the kubectl plugin report this one's version, and upgrade
 * tests and benchmarks build earlier ones from the repository's history.
 */
@NullMarked
package io.aloha.tools.release;

import org.jspecify.annotations.NullMarked;
