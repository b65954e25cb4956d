/** Designs for random simulators and for parts that scatter: a search on pooled models, and then a confirmation. */
@NullMarked
package dev.chorda.internal.strategy.chance;

import org.jspecify.annotations.NullMarked;
