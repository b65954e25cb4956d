/** Not for callers. */
@NullMarked
package dev.chorda.hipparchus.internal;

import org.jspecify.annotations.NullMarked;
