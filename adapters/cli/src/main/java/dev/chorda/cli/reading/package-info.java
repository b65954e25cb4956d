/** From what a program printed to its outputs: numbers, patterns and JSON. */
@NullMarked
package dev.chorda.cli.reading;

import org.jspecify.annotations.NullMarked;
