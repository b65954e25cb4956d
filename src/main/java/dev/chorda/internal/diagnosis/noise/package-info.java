/** Measuring noise, following it through a run, and averaging it out. */
@NullMarked
package dev.chorda.internal.diagnosis.noise;

import org.jspecify.annotations.NullMarked;
