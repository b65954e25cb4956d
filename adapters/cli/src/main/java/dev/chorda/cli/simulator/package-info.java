/** Runs the user's program at a point: its input files, its directory and its processes. */
@NullMarked
package dev.chorda.cli.simulator;

import org.jspecify.annotations.NullMarked;
