/** The search for the lowest of many minima: local descents, evolutions and scans that take turns. */
@NullMarked
package dev.chorda.internal.strategy.global;

import org.jspecify.annotations.NullMarked;
