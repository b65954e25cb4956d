/** Dense kernels whose sums have a fixed order, and the seeded random generator. */
@NullMarked
package dev.chorda.internal.numerics.linalg;

import org.jspecify.annotations.NullMarked;
