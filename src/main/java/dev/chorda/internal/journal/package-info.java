/** The journal's file format, and replay from it. */
@NullMarked
package dev.chorda.internal.journal;

import org.jspecify.annotations.NullMarked;
