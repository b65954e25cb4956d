package dev.chorda.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.chorda.AskTell;
import dev.chorda.Newuoa;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.hipparchus.FdLbfgsOptimizer;
import dev.chorda.hipparchus.RunSetup;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The samples of docs/parallel.md. */
class ParallelSamplesTest {
    private final AtomicInteger calls = new AtomicInteger();

    private double simulate(double[] x) {
        calls.incrementAndGet();
        return (x[0] - 3) * (x[0] - 3) + (x[1] + x[0]) * (x[1] + x[0]);
    }

    private PointValuePair optimize(Path journal) {
        // sample: parallel-journal
        ExecutorService workers = Executors.newFixedThreadPool(8);
        PointValuePair best = new FdLbfgsOptimizer()
                .optimize(
                        new ObjectiveFunction(this::simulate),
                        new InitialGuess(new double[] {1, 2}),
                        GoalType.MINIMIZE,
                        new MaxEval(500),
                        new RunSetup(run -> run.parallel(workers).journal(journal)));
        workers.shutdown();
        // end sample
        return best;
    }

    @Test
    void aHipparchusOptimizerRunsInParallelAndResumes(@TempDir Path directory) {
        double[] first = optimize(directory.resolve("run.journal")).getPoint();
        assertArrayEquals(new double[] {3, -3}, first, 1e-5);
        calls.set(0);
        assertArrayEquals(first, optimize(directory.resolve("run.journal")).getPoint());
        assertEquals(1, calls.get(), "one call checks the journal");
    }

    @Test
    void askTell() {
        // sample: ask-tell
        Problem problem = Problem.builder().start(1, 2).build();
        Result result;
        try (AskTell run = AskTell.start(Newuoa.builder().batchSize(4).build(), problem, RunOptions.defaults())) {
            while (!run.isDone()) {
                for (AskTell.Trial trial : run.ask()) {
                    run.tell(trial, simulate(trial.point()));
                }
            }
            result = run.result();
        }
        // end sample
        assertArrayEquals(new double[] {3, -3}, result.point(), 1e-5);
    }
}
