package dev.chorda.internal.run;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Fresh evaluations at one point. They took no part in its choice, so luck has not biased their means. */
final class Repeats {
    private final OutputMap outputs;
    private final List<Sample> samples = new ArrayList<>();
    private final List<double[]> rows = new ArrayList<>();
    private final Space space;
    private final double[] point;
    private int tries;

    Repeats(Course course, double[] point) {
        outputs = course.outputs();
        space = course.space();
        this.point = point;
    }

    /** Evaluates the point some more times, as one batch. */
    void extend(Course course, int times) {
        double[][] points = new double[times][];
        Arrays.fill(points, point);
        tries += times;
        for (Sample sample : course.evaluator().evaluateAll(points)) {
            if (!sample.failed()) {
                samples.add(sample);
                rows.add(outputs.valueAndConstraints(sample.responses()));
            }
        }
    }

    int tries() {
        return tries;
    }

    /** Returns how many have a value. */
    int count() {
        return samples.size();
    }

    /** Returns the point in a run's present coordinates. */
    double[] pointIn(Space present) {
        return present.from(space, point);
    }

    /** Returns the mean of function 0, which is the objective, or of a black-box constraint after it. */
    double mean(int function) {
        double first = rows.get(0)[function];
        return first + Vectors.mean(Vectors.of(count(), k -> rows.get(k)[function] - first));
    }

    /** Returns the standard deviation of one evaluation of a function. It takes two. */
    double deviation(int function) {
        double mean = mean(function);
        return Vectors.norm(Vectors.of(count(), k -> rows.get(k)[function] - mean)) / Math.sqrt(count() - 1.0);
    }

    /** Returns the evaluation that is nearest to the means, in a run's present coordinates. */
    Sample typical(Space present) {
        double[] means = Vectors.of(rows.get(0).length, this::mean);
        double[] deviations = Vectors.of(means.length, this::deviation);
        int nearest = Vectors.indexOfLargest(Vectors.of(
                count(),
                k -> 1
                        / (1
                                + Vectors.norm(Vectors.of(
                                        means.length,
                                        j -> deviations[j] > 0 ? (rows.get(k)[j] - means[j]) / deviations[j] : 0)))));
        return samples.get(nearest).at(pointIn(present));
    }
}
