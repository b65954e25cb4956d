package dev.chorda.benchmarks;

import dev.chorda.Auto;
import dev.chorda.CmaEs;
import dev.chorda.FdLbfgs;
import dev.chorda.Newuoa;
import dev.chorda.Problem;
import dev.chorda.Result;
import dev.chorda.RunOptions;
import dev.chorda.testproblems.MoreWild;
import dev.chorda.testproblems.TestProblem;
import dev.chorda.testproblems.compare.Comparison;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** Noise at active bounds: the Moré-Wild problems, with a bound halfway to the solution on every second variable. */
public final class NoisyBounds {
    private NoisyBounds() {}

    /** Takes the result file to write, which {@link Losses} can read. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        System.out.print(Comparison.builder()
                .problems(MoreWild.problems().stream().map(NoisyBounds::cut).toList())
                .solvers("auto", "newuoa", "hipparchus-cmaes")
                .noise(1e-1, 1e-3, 1e-5)
                .seeds(3)
                .csv(Path.of(arguments[0]))
                .build()
                .run()
                .summary());
    }

    public static TestProblem cut(TestProblem problem) {
        TestProblem bounded = Swap.boundedHalfway(problem, solve(problem).point());
        return bounded.toBuilder().optimalValue(solve(bounded).value()).build();
    }

    /** Returns the best that four methods find without noise. */
    private static Result solve(TestProblem problem) {
        Problem exact = Problem.builder()
                .objective(problem::value)
                .start(problem.start())
                .bounds(problem.lower(), problem.upper())
                .build();
        RunOptions options =
                RunOptions.builder().maxEvaluations(5000L * problem.dimension()).build();
        return Stream.of(
                        Auto.builder().build(),
                        Newuoa.builder().build(),
                        FdLbfgs.builder().build(),
                        CmaEs.builder().build())
                .map(solver -> solver.minimize(exact, options))
                .min(Comparator.comparingDouble(Result::value))
                .orElseThrow();
    }
}
