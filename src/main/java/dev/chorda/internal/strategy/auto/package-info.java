/** The choice of a method from the problem and from what its function shows, and the search over discrete values. */
@NullMarked
package dev.chorda.internal.strategy.auto;

import org.jspecify.annotations.NullMarked;
