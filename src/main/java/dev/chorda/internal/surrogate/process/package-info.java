/** Gaussian processes over a whole box: a kernel, its fit to the data, and what it then predicts. */
@NullMarked
package dev.chorda.internal.surrogate.process;

import org.jspecify.annotations.NullMarked;
