/** Minimization without derivatives: describe a {@code Problem}, pick a {@code Solver}, read the {@code Result}. */
@NullMarked
package dev.chorda;

import org.jspecify.annotations.NullMarked;
