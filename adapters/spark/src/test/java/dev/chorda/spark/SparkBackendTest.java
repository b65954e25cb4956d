package dev.chorda.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.CmaEs;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.Solver;
import dev.chorda.hipparchus.CmaEsOptimizer;
import java.io.File;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.spi.ToolProvider;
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
import org.junit.jupiter.api.io.TempDir;
import scala.Tuple2;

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
            busyWorkersAreAJobEach(context);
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

    private static void busyWorkersAreAJobEach(JavaSparkContext context) {
        Shipped onAnExecutor = x -> TaskContext.get() == null ? Double.NaN : bowl(x);
        RunOptions busy =
                options().keepBusy(2).backend(SparkBackend.on(context)).build();
        Result result = SOLVER.minimize(problem(onAnExecutor), busy);
        assertEquals(List.of(30L, 0L), List.of(result.evaluations(), result.failures()));
        assertEquals(bowl(result.point()), result.value());
        faultsReachTheCaller(busy);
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
    void underSparkSubmitWithExecutorsInOtherJvms(@TempDir Path home) throws Exception {
        // An installation of Spark, which knows nothing of Chorda. As for a user, that comes only through --jars.
        Path installed = Files.createDirectory(home.resolve("jars"));
        Files.createFile(home.resolve("RELEASE"));
        List<String> ours = new ArrayList<>();
        String application = "";
        for (String name : System.getProperty("java.class.path").split(File.pathSeparator)) {
            Path entry = Path.of(name);
            if (name.endsWith("test-classes")) {
                application = asJar(entry, home.resolve("application.jar"));
            } else if (Files.isDirectory(entry)) {
                ours.add(asJar(entry, home.resolve("module" + ours.size() + ".jar")));
            } else if (entry.getFileName().toString().matches("(chorda|ejml|hipparchus)-.*")) {
                ours.add(name);
            } else {
                Files.copy(entry, installed.resolve(entry.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(option -> option.startsWith("--add-opens") || option.startsWith("-XX:Tiered"))
                .forEach(command::add);
        command.addAll(List.of("-cp", installed + File.separator + "*", "org.apache.spark.deploy.SparkSubmit"));
        for (Tuple2<String, String> setting : onThisMachine("local-cluster[2,1,1024]")
                .set("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
                .getAll()) {
            command.addAll(List.of("--conf", setting._1() + "=" + setting._2()));
        }
        command.addAll(List.of("--jars", String.join(",", ours), "--class", Submitted.class.getName(), application));
        ProcessBuilder submit = new ProcessBuilder(command).redirectErrorStream(true);
        submit.environment().put("SPARK_HOME", home.toString());
        Process process = submit.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertEquals(0, process.waitFor(), output);
        assertTrue(output.contains(Submitted.SUCCESS), output);
    }

    private static String asJar(Path classes, Path jar) {
        assertEquals(
                0,
                ToolProvider.findFirst("jar")
                        .orElseThrow()
                        .run(System.out, System.err, "cf", jar.toString(), "-C", classes.toString(), "."));
        return jar.toString();
    }
}
