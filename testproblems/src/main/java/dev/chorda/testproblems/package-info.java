/** Standard test problems, and the comparison of solvers on them. */
@NullMarked
package dev.chorda.testproblems;

import org.jspecify.annotations.NullMarked;
