/** The one door to the function, and what is kept of its evaluations. */
@NullMarked
package dev.chorda.internal.evaluation;

import org.jspecify.annotations.NullMarked;
