/** Which release this is. Both the command line and the kubectl plugin report it. */
@NullMarked
package io.aloha.tools.release;

import org.jspecify.annotations.NullMarked;
