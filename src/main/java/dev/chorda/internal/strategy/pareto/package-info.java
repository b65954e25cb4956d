/** The search for a front of two or three objectives. */
@NullMarked
package dev.chorda.internal.strategy.pareto;

import org.jspecify.annotations.NullMarked;
