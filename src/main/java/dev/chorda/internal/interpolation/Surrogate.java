package dev.chorda.internal.interpolation;

import dev.chorda.Termination;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Sample;
import dev.chorda.internal.run.Space;
import dev.chorda.internal.run.Stop;
import dev.chorda.internal.trustregion.HalfSpace;
import dev.chorda.internal.trustregion.Metric;
import dev.chorda.internal.trustregion.Step;
import dev.chorda.internal.trustregion.TrustRegion;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model together with its upkeep: taking in samples, mending the geometry, learning the metric, and recovering from
 * failures and degeneracy. NEWUOA, FIBO and Gauss-Newton differ in their steps and share all this.
 */
public final class Surrogate {
    /** What a method decides about the points that mend the geometry. */
    public interface Policy {
        /** Takes any point within the bounds, and moves to the lowest. */
        Policy UNCONSTRAINED = new Policy() {};

        /** Returns a point near this one at which the objective may be called, or null. */
        default double @Nullable [] admit(double[] point) {
            return point;
        }

        /** Takes new samples around a centre, about these distances along the variables. */
        default Design design(Sampler sampler, Space space, Sample centre, double[] lengths, int size) {
            FirstDesign design = new FirstDesign(sampler, space, centre, lengths, size, FirstDesign.DISPROPORTION);
            return new Design(design.samples(), design.metric());
        }

        /** Returns whether a sample should become the centre. */
        default boolean improves(Sample sample, Sample centre) {
            return sample.value() < centre.value();
        }
    }

    /** A point further than this many radii from the centre may be why a step went badly. */
    private static final double FAR = 3;

    /** Rounding errors in the basis grow as the fourth power of the base's distance, here in radii. */
    private static final double LARGEST_DRIFT = 30;

    /** One O(n³) rebuild for this many times n samples keeps an iteration O(n²). */
    private static final double REBUILD_PERIOD = 1.5;

    /** A rise this many times the range of the samples is a penalty or an overflow, which no quadratic can fit. */
    private static final double WILD = 1e8;

    private final Model model;
    private final SampleSet set;
    private final Geometry geometry;
    private final Space space;
    private final Sampler sampler;
    private final FailureWall wall;
    private final TrustRegion region;
    private final Policy policy;
    private final int leastSize;
    private final double power;
    private final double[] recentErrors = new double[3];
    private int predictions;
    private int sinceRebuild;

    /**
     * Makes a surrogate that is empty until it is started.
     *
     * @param leastSize the size below which far points are moved and not dropped
     * @param learnsMetric whether the trust region takes the function's shape
     */
    public Surrogate(
            Model model, Evaluator evaluator, TrustRegion region, Policy policy, int leastSize, boolean learnsMetric) {
        this.model = model;
        this.set = model.set();
        this.space = evaluator.space();
        this.geometry = new Geometry(model, space, leastSize);
        this.sampler = new Sampler(evaluator);
        this.wall = new FailureWall(set);
        this.region = region;
        this.policy = policy;
        this.leastSize = leastSize;
        // A Hessian takes about n²/2 samples to learn, and a metric that ran ahead of it would follow its errors.
        this.power = learnsMetric ? Math.min(0.2, 6.0 / set.dimension()) : 0;
    }

    public Sampler sampler() {
        return sampler;
    }

    public Sample centre() {
        return set.centre();
    }

    public Metric metric() {
        return set.metric();
    }

    /** Starts from these samples, centred on the best. The run stalls if they do not span the space. */
    public void start(Sample first, List<Sample> samples, Metric metric) {
        Sample centre = first;
        for (Sample sample : samples) {
            centre = policy.improves(sample, centre) ? sample : centre;
        }
        if (!model.restart(centre, samples, metric)) {
            throw new Stop(Termination.STALLED);
        }
        Arrays.fill(recentErrors, Double.POSITIVE_INFINITY);
        sinceRebuild = 0;
    }

    /** Rebuilds the factorization and the metric if it is time, or if the centre has left the base far behind. */
    public void refresh() {
        double due = sinceRebuild / (REBUILD_PERIOD * set.dimension());
        if (due >= 1 || set.drift() > LARGEST_DRIFT * region.radius()) {
            sinceRebuild = 0;
            if (!model.rebuild(Math.min(1, due) * power)) {
                startAgainAt(set.centre());
            }
        }
    }

    /** The last resort for a degenerate set: new samples along the variables, at the region's present size. */
    private void startAgainAt(Sample centre) {
        double[] lengths = new double[set.dimension()];
        Arrays.setAll(lengths, i -> region.radius() * set.metric().width(i));
        region.normalize();
        Design design = policy.design(sampler, space, centre, lengths, leastSize);
        start(centre, design.samples(), design.metric());
    }

    /** Returns the steps that keep clear of nearby failures, or null if there are none. */
    public @Nullable HalfSpace wall() {
        return wall.halfSpace(region.radius());
    }

    /** Takes in a sample, or notes its failure. It returns whether the model could use it. */
    public boolean include(Sample sample, boolean asCentre) {
        return include(Geometry.NONE, sample, asCentre);
    }

    private boolean include(int preferredSlot, Sample sample, boolean asCentre) {
        if (sample.failed() || isWild(sample)) {
            wall.add(sample.point());
            return false;
        }
        if (asCentre) {
            wall.fade();
        }
        sinceRebuild++;
        double error = geometry.include(preferredSlot, sample, asCentre, region.radius());
        if (!Double.isNaN(error)) {
            recentErrors[predictions++ % recentErrors.length] = Math.abs(error);
        } else if (asCentre && !model.restart(sample, set.samples(), set.metric())) {
            startAgainAt(sample);
        }
        return !Double.isNaN(error);
    }

    private boolean isWild(Sample sample) {
        double range = range();
        return range > 0 && sample.value() - set.centre().value() > WILD * range;
    }

    /** Returns the largest difference between a sample's value and the centre's. */
    public double range() {
        double range = 0;
        for (int j = 0; j < set.size(); j++) {
            range = Math.max(range, Math.abs(set.get(j).value() - set.centre().value()));
        }
        return range;
    }

    /** Returns the largest of the model's last three errors of prediction. */
    public double recentError() {
        return Vectors.maxNorm(recentErrors);
    }

    /** Returns whether errors of the recent size could not hide a gain within the resolution (Powell, 2006, 7.7). */
    public boolean isAccurate(Step step) {
        return recentError() <= step.curvature() * Vectors.square(region.resolution()) / 8;
    }

    /** Drops or moves the furthest point if it is too far. It returns false if the geometry is as good as it gets. */
    public boolean repair() {
        int far = geometry.farthestBeyond(FAR * region.radius());
        if (far == Geometry.NONE) {
            return false;
        }
        if (geometry.dropIfSpare(far)) {
            return true;
        }
        for (double[] candidate : geometry.replacements(far, repairRadius(far))) {
            double[] point = policy.admit(candidate);
            if (point != null && geometry.canReplace(far, point, region.radius())) {
                Sample sample = sampler.evaluate(point);
                if (include(far, sample, policy.improves(sample, set.centre()))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Well inside the region: a near point tells about the gradient, which matters most. */
    private double repairRadius(int slot) {
        double distance = Math.sqrt(set.points().squaredDistanceFromCentre(slot));
        return Math.max(Math.min(0.1 * distance, 0.2 * region.radius()), 0.3 * region.resolution());
    }

    /** Evaluates these points in one batch, followed by points that would replace the furthest samples. */
    public List<Sample> evaluateWithRepairs(List<double[]> given, int batchSize) {
        List<double[]> points = new ArrayList<>(given);
        for (int slot : geometry.farthestFirst()) {
            if (points.size() < batchSize) {
                geometry.replacements(slot, region.radius()).stream().limit(1).forEach(points::add);
            }
        }
        return List.of(sampler.evaluateAll(points.toArray(double[][]::new)));
    }

    /**
     * Returns the resolution at which the variables move by their tolerances, as a geometric mean, or at which one moves
     * only by rounding. The mean lets a direction in which the function is flat stay vague.
     */
    public double finestResolution(double[] tolerances) {
        double[] extents = set.metric().extents();
        double logWanted = 0;
        double possible = 0;
        for (int i = 0; i < extents.length; i++) {
            logWanted += StrictMath.log(tolerances[i] / extents[i]) / extents.length;
            boolean hasRoom = space.upper()[i] - space.lower()[i] > 1e6 * Math.ulp(centre().point()[i]);
            possible = Math.max(possible, hasRoom ? 10 * Math.ulp(centre().point()[i]) / metric().width(i) : 0);
        }
        return Math.max(StrictMath.exp(logWanted), possible);
    }
}
