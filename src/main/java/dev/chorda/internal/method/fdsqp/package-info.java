/** FD-SQP. */
@NullMarked
package dev.chorda.internal.method.fdsqp;

import org.jspecify.annotations.NullMarked;
