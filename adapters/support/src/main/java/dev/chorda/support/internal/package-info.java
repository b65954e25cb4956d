/** What Chorda's commands share for reading users' files and showing results. Not for users. */
@NullMarked
package dev.chorda.support.internal;

import org.jspecify.annotations.NullMarked;
