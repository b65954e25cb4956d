/** What an adapter implements to run evaluations elsewhere, or to lend a solver for smooth subproblems. */
@NullMarked
package dev.chorda.spi;

import org.jspecify.annotations.NullMarked;
