package dev.chorda.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.CmaEs;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.ToDoubleFunction;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

/**
 * Sets Spark beside as many local threads, on evaluations of a second. It lies here because it needs Spark's class
 * path, and its name keeps it out of the tests: {@code mvn test -pl adapters/spark -am -Dtest=SparkOverheadBenchmark}.
 */
class SparkOverheadBenchmark {
    private static final int WORKERS = 8;

    @Test
    void measure() {
        ExecutorService threads = Executors.newFixedThreadPool(WORKERS);
        try (JavaSparkContext context =
                new JavaSparkContext(SparkBackendTest.onThisMachine("local[" + WORKERS + "]"))) {
            RunOptions.Builder onSpark =
                    RunOptions.builder().maxEvaluations(200).backend(SparkBackend.on(context));
            run(0, onSpark); // Starting Spark is paid once, and is not counted.
            long start = System.nanoTime();
            String local = run(1000, RunOptions.builder().maxEvaluations(200).parallel(threads));
            long middle = System.nanoTime();
            assertEquals(local, run(1000, onSpark));
            double ratio = (double) (System.nanoTime() - middle) / (middle - start);
            System.out.printf(
                    "%d threads: %.1f s; Spark takes %.3f times as long%n", WORKERS, (middle - start) / 1e9, ratio);
        } finally {
            threads.shutdown();
        }
    }

    private static String run(long millis, RunOptions.Builder options) {
        ToDoubleFunction<double[]> slow = (ToDoubleFunction<double[]> & Serializable) x -> {
            try {
                Thread.sleep(millis);
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
            return Arrays.stream(x).map(v -> (v - 1) * (v - 1)).sum();
        };
        return CmaEs.builder()
                .build()
                .minimize(
                        Problem.builder().objective(slow).start(new double[32]).build(), options.build())
                .toString();
    }
}
