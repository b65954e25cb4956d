/** The looks that a run takes at a point, with none of the beliefs of the method that stopped there. */
@NullMarked
package dev.chorda.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
