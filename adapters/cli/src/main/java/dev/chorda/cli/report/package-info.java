/** What a study has found, as text, JSON, CSV and a page. */
@NullMarked
package dev.chorda.cli.report;

import org.jspecify.annotations.NullMarked;
