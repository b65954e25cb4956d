/** The search for a front of two or three objectives. */
@NullMarked
package dev.chorda.internal.method.pareto;

import org.jspecify.annotations.NullMarked;
