package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.run.Course;

/** One fixed sample of standard normal vectors, in opposite pairs: an entry for each of the user's variables, and one for a run's own noise. */
final class Draws {
    /** A hundred of them lie beyond the 0.99 quantile. */
    private static final int COUNT = 10_000;

    private final Course course;
    private double[][] normals = {};

    Draws(Course course) {
        this.course = course;
    }

    /** Returns the vectors; nobody writes to them. Without tolerances a fraction of them will do. */
    double[][] normals() {
        if (normals.length == 0) {
            RandomSource random = new RandomSource(course.settings().seed());
            normals = new double[course.uncertainty().hasTolerances() ? COUNT : COUNT / 5]
                    [course.space().variables().size() + 1];
            for (int k = 0; k < normals.length; k += 2) {
                random.fillGaussian(normals[k]);
                Vectors.addScaled(-1, normals[k], normals[k + 1]);
            }
        }
        return normals;
    }
}
