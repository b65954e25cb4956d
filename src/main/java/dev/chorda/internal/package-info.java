/** What is no part of the API, and may change in any release. */
@NullMarked
package dev.chorda.internal;

import org.jspecify.annotations.NullMarked;
