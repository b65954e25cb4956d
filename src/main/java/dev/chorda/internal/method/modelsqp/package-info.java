/** Model-SQP: trust-region steps on models of every output, with the cheap constraints and the formulas kept whole. */
@NullMarked
package dev.chorda.internal.method.modelsqp;

import org.jspecify.annotations.NullMarked;
