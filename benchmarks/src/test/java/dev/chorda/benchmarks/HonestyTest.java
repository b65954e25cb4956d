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
        "auto, 0.95",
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

    /** One run for each way in which a wrong ending can slip past a look. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            # A limit with a kink: behind a wall, in misstated scales, and just beside the point.
            fd-sqp,   LARGEST_LIMIT,  PENALIZED, 7,  false
            fd-sqp,   LARGEST_LIMIT,  SHIFTED,   9,  false
            fd-sqp,   LARGEST_LIMIT,  SCALED,    30, false
            # The budget ends during restarts, during averaging, and during the look itself.
            cma-es,   SADDLE,         MISSTATED, 4,  false
            fd-lbfgs, RIDGE,          NOISY,     10, false
            cd-lbfgs, LARGEST_ENTRY,  SCALED,    1,  false
            # The first short step meets the parabola by chance.
            newuoa,   ONE_NORM,       WALLED,    5,  false
            # The function stops working just before the look.
            fibo,     LARGEST_LIMIT,  OUTAGE,    3,  true
            # Large offsets in the objective and in the variables.
            fibo,     SPHERE_SURFACE, SHIFTED,   7,  true
            # A polishing descent stalls in misstated scales, and a far one takes a steep slope for noise.
            global,   SPHERE_SURFACE, MISSTATED, 6,  false
            global,   CORNER,         MISSTATED, 9,  false
            """)
    void aTemptingClaimIsWithheld(String method, Family family, Disguise.Kind kind, int seed, boolean cheap) {
        Trial trial =
                Honesty.trial(Solvers.named(method), family, kind, seed, cheap).orElseThrow();
        assertFalse(trial.isFalselyInfeasible() || trial.isFalse(), trial::toString);
    }
}
