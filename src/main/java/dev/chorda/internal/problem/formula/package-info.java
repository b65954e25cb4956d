/** Formulas over variables and outputs, kept whole so that methods can see their parts. */
@NullMarked
package dev.chorda.internal.problem.formula;

import org.jspecify.annotations.NullMarked;
