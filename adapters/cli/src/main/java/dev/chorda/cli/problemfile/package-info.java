/** The problem file, read and checked. */
@NullMarked
package dev.chorda.cli.problemfile;

import org.jspecify.annotations.NullMarked;
