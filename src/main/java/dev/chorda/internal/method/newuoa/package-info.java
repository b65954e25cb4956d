/** NEWUOA. */
@NullMarked
package dev.chorda.internal.method.newuoa;

import org.jspecify.annotations.NullMarked;
