/** Evaluations on a Spark cluster; see {@link dev.chorda.spark.SparkBackend}. */
@NullMarked
package dev.chorda.spark;

import org.jspecify.annotations.NullMarked;
