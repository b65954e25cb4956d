/** The commands that drive a simulator from a problem file: {@code solve}, {@code check} and {@code report}. */
@NullMarked
package dev.chorda.cli.solve;

import org.jspecify.annotations.NullMarked;
