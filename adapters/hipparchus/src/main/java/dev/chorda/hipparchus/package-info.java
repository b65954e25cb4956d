/** Chorda's methods behind Hipparchus's interfaces: change one class name, and keep the rest of the call. */
@NullMarked
package dev.chorda.hipparchus;

import org.jspecify.annotations.NullMarked;
