/** Designs as real simulators report them, and the race on them that {@code chorda compare} runs. Not for users. */
@NullMarked
package dev.chorda.testproblems.internal.design;

import org.jspecify.annotations.NullMarked;
