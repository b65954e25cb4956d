package dev.chorda.testproblems;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.testproblems.compare.Comparison;
import dev.chorda.testproblems.compare.RunRecord;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Guards the manual's figures. Evaluation counts are deterministic, but a few problems end near the budget or in
 * another minimum, so each limit leaves a little slack: one problem, about 7% of the evaluations, or 0.4 decades.
 */
class QualityTest {
    private static List<RunRecord> runs(String solver, List<TestProblem> problems, double noise) throws Exception {
        return Comparison.builder()
                .problems(problems)
                .solvers(solver)
                .noise(noise)
                .build()
                .run()
                .runs();
    }

    /** The geometric mean, in units of n + 1 evaluations. */
    private static double mean(List<RunRecord> runs, ToDoubleFunction<RunRecord> evaluations) {
        return StrictMath.exp(runs.stream()
                .mapToDouble(run -> StrictMath.log(evaluations.applyAsDouble(run) / (run.dimension() + 1)))
                .average()
                .orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({
        "auto,         more-wild,   51, 15.9, 41",
        "newuoa,       more-wild,   49, 20.2, 43",
        "fd-lbfgs,     more-wild,   50, 17.6, 46.3",
        "cma-es,       more-wild,   44, 168,  450",
        "gauss-newton, more-wild,   51, 5.1,  12.5",
        "fd-lm,        more-wild,   49, 5.6,  13.2",
        "fibo,         engineering,  6, 2.3,  8.7",
        "fd-sqp,       engineering,  6, 7.5,  17.5"
    })
    void solvesAsManyInAsFewEvaluations(String solver, String set, int least, double toTarget, double toStop)
            throws Exception {
        List<RunRecord> all = runs(solver, set.equals("more-wild") ? MoreWild.problems() : Engineering.problems(), 0);
        List<RunRecord> solved = all.stream()
                .filter(run -> run.evaluationsToTarget().isPresent())
                .toList();
        double needed = mean(solved, run -> run.evaluationsToTarget().orElseThrow());
        double spent = mean(all, RunRecord::evaluations);
        assertTrue(
                solved.size() >= least && needed <= toTarget && spent <= toStop,
                solver + " solved " + solved.size() + " in " + needed + ", and stopped after " + spent);
    }

    @ParameterizedTest
    @CsvSource({"auto, -5.5", "newuoa, -5.5", "fd-lbfgs, -4", "cma-es, -4", "gauss-newton, -5.7", "fd-lm, -6"})
    void goesAsFarBelowTheNoise(String solver, double logGap) throws Exception {
        List<TestProblem> small = MoreWild.problems().stream()
                .filter(problem -> problem.dimension() <= 8)
                .toList();
        double[] gaps = runs(solver, small, 1e-3).stream()
                .mapToDouble(RunRecord::gap)
                .sorted()
                .toArray();
        double median = StrictMath.log10(gaps[gaps.length / 2]);
        assertTrue(median <= logGap, solver + " ended at " + median);
    }
}
