/** Models for hundreds of variables: each function is a sum of powers of single variables, mended by the latest steps. */
@NullMarked
package dev.chorda.internal.surrogate.separable;

import org.jspecify.annotations.NullMarked;
