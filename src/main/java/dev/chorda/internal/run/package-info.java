/** What only a run does: it chooses the stages, holds the answer, and checks it against the evidence. */
@NullMarked
package dev.chorda.internal.run;

import org.jspecify.annotations.NullMarked;
