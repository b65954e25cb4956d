/** The stages that compose methods. */
@NullMarked
package dev.chorda.internal.strategy;

import org.jspecify.annotations.NullMarked;
