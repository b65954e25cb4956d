/** The provider that gives KNITRO its name. It is not for users. */
@NullMarked
package dev.chorda.knitro.internal;

import org.jspecify.annotations.NullMarked;
