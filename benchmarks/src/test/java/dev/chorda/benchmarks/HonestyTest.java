package dev.chorda.benchmarks;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.Solvers;
import dev.chorda.Termination;
import dev.chorda.benchmarks.Honesty.Trial;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One seed of {@link Honesty}. A single wrong ending is let pass, since any change of a method draws the lots anew. */
class HonestyTest {
    @ParameterizedTest
    @CsvSource({
        "auto, 0.85",
        "newuoa, 0.85",
        "fd-lbfgs, 0.88",
        "fibo, 0.82",
        "fd-sqp, 0.82",
        "gauss-newton, 0.9",
        "fd-lm, 0.9"
    })
    void endingsCanBeTrustedWithoutBeingModest(String method, double leastSolved) {
        List<Trial> trials = Honesty.trials(Solvers.named(method), 2, 2);
        List<Trial> wrong = trials.stream()
                .filter(trial -> trial.isFalse() || trial.isFalselyInfeasible())
                .toList();
        assertTrue(wrong.size() <= 1, wrong::toString);
        double solved = Honesty.share(trials, Trial::isSolvable, Trial::solved);
        assertTrue(solved >= leastSolved, "solved " + solved);
        double confident = Honesty.share(
                trials,
                trial -> trial.isSolvedAndSmooth() && trial.result().termination() != Termination.BUDGET_SPENT,
                Trial::converged);
        assertTrue(confident >= 0.95, "said so on " + confident);
    }

    /** A limit with a kink, behind a wall of penalties or in variables whose offsets misstate their scales. */
    @ParameterizedTest
    @CsvSource({"PENALIZED, 7", "SHIFTED, 9"})
    void aFeasibleProblemIsNotCalledInfeasible(Disguise.Kind kind, int seed) {
        Trial trial = Honesty.trial(Solvers.named("fd-sqp"), Family.LARGEST_LIMIT, kind, seed, false)
                .orElseThrow();
        assertFalse(trial.isFalselyInfeasible() || trial.isFalse(), trial::toString);
    }
}
