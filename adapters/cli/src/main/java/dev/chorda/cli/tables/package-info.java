/** Results that were made elsewhere, as spreadsheets and scripts save them. */
@NullMarked
package dev.chorda.cli.tables;

import org.jspecify.annotations.NullMarked;
