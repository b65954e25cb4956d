/** A problem as methods see it: its coordinates, what its outputs mean, and the order of its points. */
@NullMarked
package dev.chorda.internal.problem;

import org.jspecify.annotations.NullMarked;
