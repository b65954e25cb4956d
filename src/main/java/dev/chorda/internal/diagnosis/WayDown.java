package dev.chorda.internal.diagnosis;

import dev.chorda.internal.method.Handover;
import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.SymmetricEigen;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Follows the ways down that a {@link Star} shows: its own step, its lowest arm, a plateau's edge, and a saddle. */
final class WayDown {
    /** A way down is followed by steps that grow by this factor, far enough to cross 36 decades. */
    private static final double GROWTH = 4;

    private static final int MAX_GROWTHS = 60;

    /** The star ignores coupling, so its step may be too long. It is shortened this often. */
    private static final int MAX_SHORTENINGS = 2;

    /** A move of this many times the caller's resolution is one that they care about. */
    private static final double RESOLVED = 10;

    /** The edge of a plateau is sought by this many halvings. */
    private static final int HALVINGS = 16;

    /** The test for a saddle takes an evaluation for each pair of up to this many coordinates. */
    private static final int MAX_PAIRED = 8;

    private final Context context;
    private final Space space;
    private final Handover at;
    private final Sample centre;
    private final Margins margins;
    private final Star star;
    private final StarModel model;
    private final double notable;
    private boolean blocked;
    private Sample lowest;

    /** Takes the least gain that counts. */
    WayDown(Margins margins, Star star, StarModel model, double notable) {
        this.margins = margins;
        this.star = star;
        this.model = model;
        this.notable = notable;
        context = margins.context();
        at = margins.at();
        space = context.space();
        centre = at.centre();
        lowest = centre;
    }

    /** Returns the best sample that was seen, however little it gained. */
    Sample lowest() {
        return lowest;
    }

    /** Returns whether a way down failed at every length. */
    boolean isBlocked() {
        return blocked;
    }

    /** If no way down was found, and yet the star shows a long and clear slope, the function is not what it seems. */
    boolean isBelied() {
        return model.isCutShort
                && model.decrease > Margins.CLEAR * notable
                && lowest.value() > centre.value() - model.decrease / GROWTH;
    }

    /** Returns a sample that is notably better and notably far, or null. */
    @Nullable
    Sample find() {
        // A gain that is too small over a few arms may be the beginning of a long slope.
        double least = at.noise().isPresent()
                ? notable / 2
                : Math.min(notable, margins.faint()) + notable / (GROWTH * GROWTH * GROWTH);
        Sample lower =
                model.decrease > least ? along(model.step, model.decrease > notable ? MAX_SHORTENINGS : 0) : null;
        double[] arm = lower == null ? star.lowestArm(model::merit, notable) : null;
        lower = arm == null ? lower : along(arm, 0);
        double[] slope = lower == null ? downLongSlope() : null;
        lower = slope == null ? lower : along(slope, 0);
        double[] edge = lower == null ? offPlateau() : null;
        lower = edge == null ? lower : along(edge, 0);
        double[] saddle = lower == null ? acrossSaddle() : null;
        return saddle == null ? lower : along(saddle, 0);
    }

    /**
     * Under a loose tolerance nothing is notable within reach of the arms. Returns a step along the coordinate whose
     * parabola falls furthest, if that fall is notable, and otherwise null.
     */
    private double @Nullable [] downLongSlope() {
        if (context.isConstrained() || context.settings().negligible(centre.value()) < notable) {
            return null;
        }
        double[] falls = Vectors.of(
                space.dimension(),
                i -> star.isCentred(i) && star.change(i, 0) > margins.faint()
                        ? Vectors.square(star.slope(i, 0)) / (2 * Math.max(star.curvature(i, 0), Double.MIN_NORMAL))
                        : 0);
        int i = Vectors.indexOfLargest(falls);
        if (!(falls[i] > 2 * notable)) {
            return null;
        }
        double[] step = new double[falls.length];
        step[i] = -2 * notable / star.slope(i, 0);
        return step;
    }

    /** A way down may run along a limit that is kept, which a rounding or its curvature then leaves. */
    private Sample alongLimits(double[] point) {
        space.clamp(point);
        return sampleAt(
                !context.constraints().keepsLinear() || context.constraints().admits(point)
                        ? point
                        : FeasibleStart.nearestInside(context, point));
    }

    private @Nullable Sample along(double[] step, int shortenings) {
        Sample best = centre;
        double length = 1;
        int failures = 0;
        for (int trial = 0; trial <= shortenings && best.number() == centre.number(); trial++, length /= GROWTH) {
            Sample sample = alongLimits(Vectors.plus(centre.point(), length, step));
            failures += sample.failed() && sample.number() != 0 ? 1 : 0;
            best = merit(sample) < merit(centre) ? sample : centre;
        }
        blocked |= failures > MAX_SHORTENINGS;
        for (int growth = 0; growth < MAX_GROWTHS && best.number() != centre.number(); growth++) {
            double[] move = Vectors.plus(best.point(), -1, centre.point());
            Sample sample = alongLimits(Vectors.plus(centre.point(), GROWTH, move));
            if (!(merit(sample) < merit(best))) {
                break;
            }
            best = sample;
        }
        lowest = merit(best) < merit(lowest) ? best : lowest;
        return merit(best) < merit(centre) - notable && isFar(best) ? best : null;
    }

    /** Returns the sample at a point, from the archive unless the noise is random. */
    Sample sampleAt(double[] point) {
        space.clamp(point);
        Sample known = at.noise().isRandom() ? null : context.archive().at(point);
        return known != null
                ? known
                : context.constraints().admits(point)
                        ? context.evaluator().sampler().evaluate(point)
                        : Sample.unevaluated(point);
    }

    private double merit(Sample sample) {
        return sample.failed() ? Double.NaN : model.merit(star.valuesAt(sample.point(), sample.responses()));
    }

    private boolean isFar(Sample sample) {
        double[] resolution = at.resolution();
        return resolution == null
                || IntStream.range(0, resolution.length)
                        .anyMatch(i -> Math.abs(sample.point()[i] - centre.point()[i])
                                > RESOLVED * resolution[i] * Math.min(1, star.correction(i)));
    }

    /**
     * A coordinate that changes nothing on one side, and much on the other, has stepped over whatever lies at the
     * plateau's edge. Returns a step to a lower point there, or null if halving finds none.
     */
    private double @Nullable [] offPlateau() {
        int[] stranded = IntStream.range(0, space.dimension())
                .filter(i -> star.offsetBeyondPlateau(i) != 0)
                .limit(MAX_PAIRED)
                .toArray();
        for (int i : stranded) {
            double level = 0;
            double beyond = star.offsetBeyondPlateau(i);
            for (int halving = 0; halving < HALVINGS; halving++) {
                double[] step = new double[space.dimension()];
                step[i] = (level + beyond) / 2;
                double rise = merit(sampleAt(Vectors.plus(centre.point(), 1, step))) - merit(centre);
                if (rise < -notable) {
                    return step;
                }
                level = rise <= notable ? step[i] : level;
                beyond = rise <= notable ? beyond : step[i];
            }
        }
        return null;
    }

    /**
     * A method reaches a saddle only from a start that has its symmetry, and then leaves those coordinates where they
     * were. Returns a step along the most negative curvature among them, or null if there is none.
     */
    private double @Nullable [] acrossSaddle() {
        double[] z = centre.point();
        int[] unmoved = IntStream.range(0, z.length)
                .filter(i -> star.isCentred(i)
                        && Math.abs(z[i] - space.start()[i])
                                < Math.max(star.lengths[i], SecondLook.SHORTEST_ARM * space.size(i, z)))
                .limit(MAX_PAIRED)
                .toArray();
        int count = unmoved.length;
        if (count < 2 || centre.number() < 0 || Vectors.maxNorm(model.multipliers) > 0) {
            return null;
        }
        double[][] hessian = new double[count][count];
        for (int a = 0; a < count; a++) {
            int i = unmoved[a];
            hessian[a][a] = star.curvature(i, 0) * Vectors.square(star.lengths[i]);
            for (int b = 0; b < a; b++) {
                int j = unmoved[b];
                double[] corner = z.clone();
                corner[i] += star.lengths[i];
                corner[j] += star.lengths[j];
                double linear = star.slope(i, 0) * star.lengths[i] + star.slope(j, 0) * star.lengths[j];
                hessian[a][b] =
                        sampleAt(corner).value() - centre.value() - linear - (hessian[a][a] + hessian[b][b]) / 2;
            }
        }
        Matrices.mirrorLower(hessian);
        SymmetricEigen eigen = SymmetricEigen.of(hessian).orElse(null);
        int lowest = eigen == null ? 0 : Vectors.indexOfLargest(Vectors.of(count, a -> -eigen.values()[a]));
        if (eigen == null || eigen.values()[lowest] > -margins.faint()) {
            return null;
        }
        double[] step = new double[z.length];
        for (int a = 0; a < count; a++) {
            step[unmoved[a]] = eigen.vectors()[lowest][a] * star.lengths[unmoved[a]];
        }
        return step;
    }
}
