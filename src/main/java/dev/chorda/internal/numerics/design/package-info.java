/** Designs of experiments: points that spread over a box, or around a centre. */
@NullMarked
package dev.chorda.internal.numerics.design;

import org.jspecify.annotations.NullMarked;
