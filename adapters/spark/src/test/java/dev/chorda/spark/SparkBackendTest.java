package dev.chorda.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.chorda.CmaEs;
import dev.chorda.Problem;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.hipparchus.CmaEsOptimizer;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import org.apache.spark.SparkConf;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.hipparchus.analysis.MultivariateFunction;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(300)
class SparkBackendTest {
    private static final Solver SOLVER = CmaEs.builder().build();
    private static final AtomicInteger LOST_TASKS = new AtomicInteger();

    private interface Shipped extends ToDoubleFunction<double[]>, Serializable {}

    static SparkConf onThisMachine(String master) {
        return new SparkConf()
                .setMaster(master)
                .setAppName("chorda")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1");
    }

    private static double bowl(double[] x) {
        return x[0] * x[0] + 10 * x[1] * x[1];
    }

    private static Problem problem(ToDoubleFunction<double[]> objective) {
        return Problem.builder().objective(objective).start(1, 2).build();
    }

    private static RunOptions.Builder options() {
        return RunOptions.builder().maxEvaluations(30);
    }

    private static String serial() {
        return SOLVER.minimize(problem(SparkBackendTest::bowl), options().build())
                .toString();
    }

    @Test
    void inLocalMode() {
        // Two threads, three tries for each task, and the strictest serializer. The other test has the default one.
        SparkConf kryo = onThisMachine("local[2,3]")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.kryo.registrationRequired", "true");
        try (JavaSparkContext context = new JavaSparkContext(kryo)) {
            aHipparchusOptimizerNeedsOneMoreArgument(context);
            RunOptions onSpark = options()
                    .backend(SparkBackend.on(context).withPointsPerTask(2))
                    .build();
            aLostTaskIsRetriedAndCountedOnce(onSpark);
            faultsReachTheCaller(onSpark);
        }
    }

    private static void aHipparchusOptimizerNeedsOneMoreArgument(JavaSparkContext context) {
        // sample: spark
        MultivariateFunction bowl = (MultivariateFunction & Serializable) x -> x[0] * x[0] + 10 * x[1] * x[1];
        PointValuePair best = new CmaEsOptimizer()
                .optimize(
                        new ObjectiveFunction(bowl),
                        new InitialGuess(new double[] {1, 2}),
                        GoalType.MINIMIZE,
                        new MaxEval(30),
                        SparkBackend.on(context).asOptimizationData());
        // end sample
        PointValuePair serial = new CmaEsOptimizer()
                .optimize(
                        new ObjectiveFunction(bowl),
                        new InitialGuess(new double[] {1, 2}),
                        GoalType.MINIMIZE,
                        new MaxEval(30));
        assertArrayEquals(serial.getPoint(), best.getPoint());
    }

    private static void aLostTaskIsRetriedAndCountedOnce(RunOptions onSpark) {
        Shipped unlucky = x -> {
            if (TaskContext.get().partitionId() == 1 && TaskContext.get().attemptNumber() == 0) {
                LOST_TASKS.incrementAndGet();
                throw new AssertionError("the task is lost");
            }
            return bowl(x);
        };
        assertEquals(serial(), SOLVER.minimize(problem(unlucky), onSpark).toString());
        assertTrue(LOST_TASKS.get() > 0);
    }

    private static void faultsReachTheCaller(RunOptions onSpark) {
        Shipped throwing = x -> {
            throw new ArithmeticException("mine");
        };
        assertEquals(
                "mine",
                assertThrows(ArithmeticException.class, () -> SOLVER.minimize(problem(throwing), onSpark))
                        .getMessage());
        Shipped doomed = x -> {
            throw new AssertionError("always lost");
        };
        assertTrue(assertThrows(IllegalStateException.class, () -> SOLVER.minimize(problem(doomed), onSpark))
                .getCause()
                .getMessage()
                .contains("always lost"));
        assertTrue(assertThrows(
                        IllegalArgumentException.class, () -> SOLVER.minimize(problem(SparkBackendTest::bowl), onSpark))
                .getMessage()
                .contains("Serializable"));
    }

    @Test
    void withExecutorsInOtherJvms() throws IOException {
        String home = System.getenv("SPARK_HOME");
        assumeTrue(home != null, "Maven sets SPARK_HOME for this test");
        // Spark's launcher wants to see an installation; the executors get their jars from our class path.
        Files.createDirectories(Path.of(home, "jars"));
        SparkConf cluster = onThisMachine("local-cluster[2,1,1024]")
                .set("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .set("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1");
        long driver = ProcessHandle.current().pid();
        Shipped elsewhere = x -> ProcessHandle.current().pid() == driver ? Double.NaN : bowl(x);
        try (JavaSparkContext context = new JavaSparkContext(cluster)) {
            assertEquals(
                    serial(),
                    SOLVER.minimize(
                                    problem(elsewhere),
                                    options().backend(SparkBackend.on(context)).build())
                            .toString());
        }
    }
}
