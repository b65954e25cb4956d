/** The search with which small budgets begin: Bayesian steps over the box, and steps on local models between them. */
@NullMarked
package dev.chorda.internal.strategy.bayes;

import org.jspecify.annotations.NullMarked;
