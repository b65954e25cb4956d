/** What a method is, and the small searches that several share. Each method is a leaf below this. */
@NullMarked
package dev.chorda.internal.method;

import org.jspecify.annotations.NullMarked;
