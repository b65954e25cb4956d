/** Local models of every output, fitted to the archive, and the subproblem that keeps the formulas whole over them. */
@NullMarked
package dev.chorda.internal.surrogate;

import org.jspecify.annotations.NullMarked;
