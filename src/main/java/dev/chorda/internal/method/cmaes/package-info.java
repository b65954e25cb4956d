/** The evolution strategy with covariance matrix adaptation. */
@NullMarked
package dev.chorda.internal.method.cmaes;

import org.jspecify.annotations.NullMarked;
