/** Trust regions: their shape, their size, and the step that minimizes a quadratic within one. */
@NullMarked
package dev.chorda.internal.trustregion;

import org.jspecify.annotations.NullMarked;
