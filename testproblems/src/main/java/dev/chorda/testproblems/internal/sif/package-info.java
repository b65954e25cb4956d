/** A reader of the Standard Input Format, after Conn, Gould and Toint's SIF reference document. Not for users. */
@NullMarked
package dev.chorda.testproblems.internal.sif;

import org.jspecify.annotations.NullMarked;
