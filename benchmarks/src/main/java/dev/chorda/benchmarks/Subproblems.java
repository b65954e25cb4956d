package dev.chorda.benchmarks;

import dev.chorda.Constraint;
import dev.chorda.Fibo;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.hipparchus.HipparchusNlpSolver;
import dev.chorda.testproblems.ProblemSet;
import dev.chorda.testproblems.TestProblem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;

/**
 * FIBO on a constrained set with the Hipparchus on the classpath as its subproblem solver, and how often it falls back.
 */
public final class Subproblems {
    private Subproblems() {}

    /** Takes the set file. */
    public static void main(String[] arguments) throws IOException {
        Fibo fibo = Fibo.builder().subproblemSolver(new HipparchusNlpSolver()).build();
        int solved = 0;
        int count = 0;
        long subproblems = 0;
        long fallbacks = 0;
        for (TestProblem test : ProblemSet.read(Path.of(arguments[0])).problems()) {
            double best = test.optimalValue().orElseThrow();
            double target = best + 1e-6 * Math.max(1, Math.abs(best));
            long began = System.nanoTime();
            Result result = fibo.minimize(
                    Problem.builder()
                            .objective(test::value)
                            .constraint(Constraint.between(
                                    test::constraints, test.constraintLower(), test.constraintUpper()))
                            .start(test.startWithinBounds())
                            .bounds(test.lower(), test.upper())
                            .build(),
                    RunOptions.builder()
                            .maxEvaluations(500L * Math.max(test.dimension(), test.constraintLower().length))
                            .targetValue(target)
                            .build());
            count++;
            solved += result.value() <= target && result.isFeasible() ? 1 : 0;
            subproblems += result.subproblems();
            fallbacks += result.subproblemFallbacks();
            System.out.printf(
                    Locale.ROOT,
                    "%-10s %-15s %5d of %5d fell back, %5.1f s%n",
                    test.id(),
                    result.termination(),
                    result.subproblemFallbacks(),
                    result.subproblems(),
                    (System.nanoTime() - began) / 1e9);
        }
        System.out.printf(
                Locale.ROOT, "%d of %d solved; %.1f%% fell back%n", solved, count, 100.0 * fallbacks / subproblems);
    }
}
