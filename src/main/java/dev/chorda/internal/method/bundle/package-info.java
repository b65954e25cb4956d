/** A bundle method, for functions that are the largest of parts which cannot be seen. */
@NullMarked
package dev.chorda.internal.method.bundle;

import org.jspecify.annotations.NullMarked;
