/** Designs of experiments: points that spread over a box, or around a centre. */
@NullMarked
package dev.chorda.internal.design;

import org.jspecify.annotations.NullMarked;
