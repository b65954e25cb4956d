/** The benchmarks behind the manual's figures, other than those of {@code chorda compare}. */
@NullMarked
package dev.chorda.benchmarks;

import org.jspecify.annotations.NullMarked;
