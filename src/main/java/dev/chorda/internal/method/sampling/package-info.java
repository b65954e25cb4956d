/** A space-filling design. */
@NullMarked
package dev.chorda.internal.method.sampling;

import org.jspecify.annotations.NullMarked;
