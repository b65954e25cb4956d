package dev.chorda;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.Stage;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The method that docs/architecture.md adds has all that the page says it has. */
class NewMethodTest {
    // sample: compass
    record Compass(double finalStep) implements Stage<Context> {
        @Override
        public String name() {
            return "compass";
        }

        @Override
        public Outcome run(Context context, Handover from) {
            Sample centre = from.start(context);
            for (double step = 1; step > finalStep; context.finishIteration()) {
                Sample before = centre;
                for (int k = 0; k < 2 * context.dimension(); k++) {
                    double[] point = centre.point().clone();
                    point[k / 2] += k % 2 == 0 ? step : -step;
                    Sample trial = context.evaluator().evaluate(point);
                    centre = trial.value() < centre.value() ? trial : centre;
                }
                step = centre.value() < before.value() ? step : step / 2;
            }
            return from.at(centre).ending(Ending.RESOLVED, "no step along a variable gains");
        }
    }
    // end sample

    private static final Solver COMPASS = new Solver() {
        @Override
        public String name() {
            return "compass";
        }

        @Override
        int revision() {
            return 1;
        }

        @Override
        Plan plan() {
            return Plan.of(new Compass(1e-8));
        }
    };

    private int calls;

    @Test
    void keepsToBoundsAndResumesFromAJournal(@TempDir Path directory) {
        Problem problem = Problem.builder()
                .objective(x -> {
                    calls++;
                    return StrictMath.pow(x[0] - 0.3, 2) + StrictMath.pow(x[1] / 1e6 - 5, 2);
                })
                .start(1, 1e6)
                .bounds(new double[] {0, 0}, new double[] {2, 3e6})
                .build();
        RunOptions.Builder options = RunOptions.builder().journal(directory.resolve("compass.journal"));
        assertEquals(
                20,
                COMPASS.minimize(problem, options.maxEvaluations(20).build()).evaluations());
        Result result = COMPASS.minimize(problem, options.maxEvaluations(1000).build());
        assertTrue(result.hasConverged(), result::toString);
        assertArrayEquals(new double[] {0.3, 3e6}, result.point(), 1e-6);
        assertEquals(calls, result.evaluations() + 1, "one call checks the journal");
    }

    @Test
    void makesNoClaimAtAKinkThatItCannotFollow() {
        Result result = COMPASS.minimize(Problem.builder()
                .objective(x -> 10 * Math.abs(x[0] - x[1]) + StrictMath.pow(x[0] + x[1], 2))
                .start(1, 1)
                .build());
        assertTrue(!result.hasConverged() || result.value() < 1e-3, result::toString);
    }
}
