/** The commands that work on a study, with their options and exit statuses. */
@NullMarked
package dev.chorda.cli.commands;

import org.jspecify.annotations.NullMarked;
