/** All that a stage has of its run: the problem, the door to the function, and a place for its claims. */
@NullMarked
package dev.chorda.internal.stage;

import org.jspecify.annotations.NullMarked;
