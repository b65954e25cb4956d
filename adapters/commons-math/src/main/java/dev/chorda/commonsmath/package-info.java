/**
 * Chorda's optimizers behind the interfaces of Commons Math 3. Each translates its arguments, results and exceptions,
 * and leaves the work to the class of the same name in {@link dev.chorda.hipparchus}.
 */
@NullMarked
package dev.chorda.commonsmath;

import org.jspecify.annotations.NullMarked;
