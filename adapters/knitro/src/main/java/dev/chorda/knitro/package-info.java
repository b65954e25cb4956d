/** Artelys KNITRO as the NLP solver of FIBO or FD-SQP, found at run time. */
@NullMarked
package dev.chorda.knitro;

import org.jspecify.annotations.NullMarked;
