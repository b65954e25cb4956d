package dev.chorda.internal.auto;

import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.Space;

/**
 * Tells, in four evaluations, whether a method for smooth functions has stopped at a kink or on a plateau. Over a step
 * 100 times shorter, a second difference falls 10,000 times on a smooth function, but only 100 times across a kink.
 */
final class Roughness {
    private static final double LONG_STEP = 1e-3;
    private static final double SHORTENING = 100;

    private Roughness() {}

    static boolean showsAt(Evaluator evaluator, Sample centre) {
        Space space = evaluator.space();
        double[] point = centre.point();
        double[] step = evaluator.random().direction(point.length);
        for (int i = 0; i < point.length; i++) {
            step[i] *= LONG_STEP * Math.max(space.accuracyUnit(i), 1e-3 * Math.abs(point[i]));
            double room = Math.min(point[i] - space.lower()[i], space.upper()[i] - point[i]);
            step[i] = Math.abs(step[i]) <= room ? step[i] : 0;
        }
        if (Vectors.maxNorm(step) == 0) {
            return false;
        }
        double[] multiples = {1, -1, 1 / SHORTENING, -1 / SHORTENING};
        double[] values =
                evaluator.sampler().values(4, (k, x) -> Vectors.copy(Vectors.plus(point, multiples[k], step), x));
        double wide = Math.abs(values[0] + values[1] - 2 * centre.value());
        double narrow = Math.abs(values[2] + values[3] - 2 * centre.value());
        boolean plateau = values[0] == centre.value() && values[1] == centre.value();
        double rounding = 1e3 * Math.ulp(centre.value());
        boolean kink = narrow > rounding && wide < 0.3 * SHORTENING * SHORTENING * narrow;
        // A kink that is near, but beyond the short step, leaves a slope that no curvature accounts for.
        double tilt = Math.abs(values[2] - values[3]);
        return plateau || kink || (tilt > rounding && tilt * SHORTENING > wide / 10);
    }
}
