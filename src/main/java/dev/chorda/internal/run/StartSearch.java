package dev.chorda.internal.run;

import dev.chorda.internal.numerics.design.Scout;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import java.util.List;

/** Looks for a point with a value, around a start that has none. A function is often undefined just at zero. */
public final class StartSearch {
    private StartSearch() {}

    /** Returns whether it found one, which is then the archive's best. It keeps to the cheap constraints. */
    public static boolean succeeds(Course course, double[] start) {
        for (List<double[]> look :
                Scout.around(course.space(), start, course.settings().seed())) {
            course.evaluator()
                    .evaluateAll(look.stream()
                            .map(point -> FeasibleStart.repaired(course, Sample.unevaluated(point))
                                    .point())
                            .filter(course.constraints()::admits)
                            .toArray(double[][]::new));
            if (!course.archive().best().failed()) {
                return true;
            }
        }
        return false;
    }
}
