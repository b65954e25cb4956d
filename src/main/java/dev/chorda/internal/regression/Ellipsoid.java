package dev.chorda.internal.regression;

import dev.chorda.internal.linalg.Matrices;
import dev.chorda.internal.linalg.SymmetricEigen;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Space;
import dev.chorda.internal.trustregion.Metric;
import java.util.Arrays;

/**
 * The region across which lines are sampled. The error in f falls with the height of the function's rise over it, so
 * each direction grows until the polynomials misfit, the rise is ample, or a bound is in the way.
 */
final class Ellipsoid {
    /** Below this many deviations a line shows next to nothing, and grows fast. */
    private static final double FAINT_RISE = 15;

    /** The misfit at which a line's bias about matches its noise. */
    private static final double BALANCED_MISFIT = 3.5;

    /** In a variable's own size. A direction in which the function is flat would otherwise grow for ever. */
    private static final double LARGEST_EXTENT = 10;

    /** At a bound, the ellipsoid is just thick enough to see a change of this many deviations across it. */
    private static final double RISE_FROM_BOUND = 50;

    /** In deviations. Errors leak from steep directions into a thin one, and if believed would thin it for ever. */
    private static final double CURVATURE_ERROR = 300;

    private final Space space;
    private final FilteredModel model;
    private final int n;
    private final double[] largestExtents;
    private Metric metric;
    private int misfits;

    Ellipsoid(Space space, FilteredModel model, Metric metric, double[] centre) {
        this.space = space;
        this.model = model;
        this.metric = metric;
        n = centre.length;
        largestExtents = new double[n];
        Arrays.setAll(
                largestExtents,
                i -> Math.min(
                        LARGEST_EXTENT * Math.max(1, Math.abs(centre[i])), (space.upper()[i] - space.lower()[i]) / 2));
    }

    Metric metric() {
        return metric;
    }

    /** Flattens the ellipsoid against nearby bounds, and returns the point nearest the centre around which it fits. */
    double[] placeNear(double[] centre, double noise) {
        for (int i = 0; i < n; i++) { // Squeezing along one variable's normal never widens another.
            double[] normal = metric.normal(i);
            double extent = Vectors.norm(normal);
            double room = Math.min(centre[i] - space.lower()[i], space.upper()[i] - centre[i]);
            double allowed = Math.min(largestExtents[i], extent > room ? Math.max(room, thickness(i, noise)) : extent);
            if (allowed < extent) {
                Vectors.scale(1 / extent, normal);
                metric = metric.squeezed(normal, allowed / extent);
                model.squeeze(normal, allowed / extent);
            }
        }
        double[] extents = metric.extents();
        double[] middle = new double[n];
        Arrays.setAll(
                middle, i -> Vectors.clamp(centre[i], space.lower()[i] + extents[i], space.upper()[i] - extents[i]));
        return middle;
    }

    /** Returns the t at which |slope|·t + curvature·t²/2 along a variable is the rise wanted; infinite if unknown. */
    private double thickness(int variable, double noise) {
        double[] unit = new double[n];
        unit[variable] = 1;
        double[] step = metric.step(new double[n], unit);
        double slope = Math.abs(Vectors.dot(model.quadratic().gradient(), step));
        double curvature = Vectors.dot(step, Matrices.times(model.quadratic().hessian(), step));
        curvature -= CURVATURE_ERROR * noise * Vectors.dot(step, step);
        double rise = RISE_FROM_BOUND * noise;
        return 2 * rise / (slope + Math.sqrt(slope * slope + 2 * Math.max(0, curvature) * rise));
    }

    /**
     * Lengthens or shortens the ellipsoid along each of a round's lines.
     *
     * @param principal whether they were its model's principal axes; a random line says less about any one direction
     */
    void reshape(double[][] frame, LineFit[] lines, boolean principal, NoiseGauge noise) {
        double[] factors = new double[n];
        Arrays.setAll(factors, k -> StrictMath.log(wantedFactor(lines[k], noise)));
        double mean = Arrays.stream(factors).sum() / n;
        Arrays.setAll(factors, k -> StrictMath.exp(mean + (principal ? 1 : 0.7) * (factors[k] - mean)));
        SymmetricEigen directions = new SymmetricEigen(factors, frame);
        metric = metric.stretched(directions, factors);
        model.stretch(directions, factors);
    }

    private double wantedFactor(LineFit line, NoiseGauge noise) {
        if (line.failed()) {
            return 0.5;
        }
        double rise = Math.abs(line.rise()) / noise.level();
        double byRise = StrictMath.pow(noise.ampleRise() / noise.level() / (rise + 1), 0.25);
        double byMisfit = StrictMath.pow(BALANCED_MISFIT / Math.sqrt(1 + Vectors.square(line.misfit())), 0.2); // ∝ t⁵
        if (rise < FAINT_RISE && line.misfit() < 2.5) {
            byMisfit = 2.3;
        } else if (byMisfit > 1) { // Each misfit met so far makes growth more timid, so that the shape settles.
            byMisfit = StrictMath.pow(byMisfit, 1 / (1 + 0.3 * misfits / n));
        }
        misfits += line.misfit() > BALANCED_MISFIT ? 1 : 0;
        return Math.max(0.3, Math.min(byRise, byMisfit));
    }
}
