package dev.chorda.spark;

import dev.chorda.CmaEs;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import java.io.Serializable;
import java.util.function.ToDoubleFunction;
import org.apache.spark.api.java.JavaSparkContext;

/** An application for spark-submit. It fails unless executors in other JVMs give the serial run's result. */
public final class Submitted {
    static final String SUCCESS = "the executors gave the serial result";

    private interface Shipped extends ToDoubleFunction<double[]>, Serializable {}

    /** Only the loader of the application's own jar knows it. */
    private static final class Own extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private Submitted() {}

    private static String minimize(Shipped function, RunOptions.Builder options) {
        return CmaEs.builder()
                .build()
                .minimize(
                        Problem.builder().objective(function).start(1, 2).build(),
                        options.maxEvaluations(30).build())
                .toString();
    }

    public static void main(String[] arguments) {
        long driver = ProcessHandle.current().pid();
        String serial = minimize(x -> x[0] * x[0] + 10 * x[1] * x[1], RunOptions.builder());
        try (JavaSparkContext context = new JavaSparkContext()) {
            RunOptions.Builder onSpark = RunOptions.builder().backend(SparkBackend.on(context));
            String distributed = minimize(
                    x -> ProcessHandle.current().pid() == driver ? Double.NaN : x[0] * x[0] + 10 * x[1] * x[1],
                    onSpark);
            try {
                minimize(
                        x -> {
                            throw new Own();
                        },
                        onSpark);
            } catch (Own expected) {
                System.out.println(distributed.equals(serial) ? SUCCESS : distributed);
            }
        }
    }
}
