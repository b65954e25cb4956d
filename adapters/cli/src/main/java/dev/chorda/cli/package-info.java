/** The {@code chorda} command. Its interface is the command line, not these classes. */
@NullMarked
package dev.chorda.cli;

import org.jspecify.annotations.NullMarked;
