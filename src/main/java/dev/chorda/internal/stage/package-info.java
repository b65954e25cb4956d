/** What methods take and return, and the plans that join them. */
@NullMarked
package dev.chorda.internal.stage;

import org.jspecify.annotations.NullMarked;
