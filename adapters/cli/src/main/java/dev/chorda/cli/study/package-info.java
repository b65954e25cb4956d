/** A problem file with its journal, and the ways in which evaluations get there. */
@NullMarked
package dev.chorda.cli.study;

import org.jspecify.annotations.NullMarked;
