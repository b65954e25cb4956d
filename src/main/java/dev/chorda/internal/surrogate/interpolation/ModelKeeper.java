package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.Termination;
import dev.chorda.internal.evaluation.Sampler;
import dev.chorda.internal.evaluation.Stop;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.HalfSpace;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.numerics.subproblem.Step;
import dev.chorda.internal.numerics.subproblem.TrustRegion;
import dev.chorda.internal.numerics.subproblem.Wall;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A model together with its upkeep: taking in samples, mending the geometry, learning the metric, and recovering from
 * failures and degeneracy.
 */
final class ModelKeeper {
    /** A point further than this many radii from the centre may be why a step went badly. */
    private static final double FAR = 3;

    /** Rounding errors in the basis grow as the fourth power of the base's distance, here in radii. */
    private static final double LEAST_DRIFT = 30;

    /** A rebuild costs n iterations' time, so many variables may drift further, up to where six digits are left. */
    private static final double LARGEST_DRIFT = 200;

    /** A rebuild costs about as much as taking in the m - n points again; one for this many times that is cheap. */
    private static final double REBUILD_PERIOD = 1.5;

    /** Rounding errors are cleared at least this often, in the same units. */
    private static final double LONGEST_PERIOD = 5;

    /** A rebuild stretches the metric at most halfway to the model's shape, which the power ½ would reach. */
    private static final double LARGEST_POWER = 0.25;

    /** A rise this many times the range of the samples is a penalty or an overflow, which no quadratic can fit. */
    private static final double WILD = 1e8;

    /** The power of the metric's stretch for n samples, up to 30 variables. */
    private static final double FASTEST_LEARNING = 0.4 / 3;

    /** Beyond that it is this power for n² samples, which determine a Hessian twice over. */
    private static final double LEARNING_PER_HESSIAN = 4;

    /** A repair lies within this share of the old point's distance, as in Powell's NEWUOA. */
    private static final double REPAIR_OF_DISTANCE = 0.1;

    /** It also lies within this share of the radius. */
    private static final double REPAIR_OF_RADIUS = 0.2;

    /** It lies at least this share of the resolution away, like the shortest step that is worth taking. */
    private static final double REPAIR_OF_RESOLUTION = 0.3;

    /** In roundings: a variable with less room is as good as fixed, and must not end the run. */
    private static final double NARROWEST_RANGE = 1e6;

    /** In roundings of a variable: a shorter step has less than one digit. */
    private static final double FINEST_STEP = 10;

    private final SetModel model;
    private final SampleSet set;
    private final Geometry geometry;
    private final Space space;
    private final Sampler sampler;
    private final Wall wall = new Wall(true);
    private final Deque<Sample> failures = new ArrayDeque<>();
    private final TrustRegion region;
    private final SamplingPolicy policy;
    private final int leastSize;
    private final double learningRate;
    private final double[] recentErrors = new double[3];
    private int predictions;
    private int sinceRebuild;

    /** Makes a keeper that is empty until it is started. */
    ModelKeeper(SetModel model, Space space, Sampler sampler, TrustRegion region, Recipe recipe) {
        this.model = model;
        this.set = model.set();
        this.space = space;
        this.sampler = sampler;
        this.region = region;
        this.policy = recipe.policy();
        this.leastSize = recipe.leastSize();
        this.geometry = new Geometry(model, space, leastSize);

        // A Hessian takes about n²/2 samples to learn, and a metric that ran ahead of it would follow its errors.
        int n = set.dimension();
        this.learningRate = recipe.learnsMetric() ? Math.min(FASTEST_LEARNING, LEARNING_PER_HESSIAN / n) / n : 0;
    }

    Sample centre() {
        return set.centre();
    }

    Metric metric() {
        return set.metric();
    }

    /** Starts from these samples, centred on the best. The run stalls if they do not span the space. */
    void start(Sample first, List<Sample> samples, Metric metric) {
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
    void refresh() {
        int n = set.dimension();
        int cost = Math.max(n, set.size() - n);
        // With many variables the metric learns slowly, and one rebuild can stretch it for a longer time.
        boolean due = sinceRebuild >= REBUILD_PERIOD * cost
                && (sinceRebuild * learningRate >= LARGEST_POWER
                        || sinceRebuild >= LONGEST_PERIOD * cost
                        || learningRate == 0);
        if (due || set.drift() > Vectors.clamp(2.0 * n, LEAST_DRIFT, LARGEST_DRIFT) * region.radius()) {
            double power = Math.min(LARGEST_POWER, sinceRebuild * learningRate);
            sinceRebuild = 0;
            if (!model.rebuild(power)) {
                startAgainAt(set.centre());
            }
        }
    }

    /** The last resort for a degenerate set: new samples along the variables, at the region's present size. */
    private void startAgainAt(Sample centre) {
        double[] lengths = new double[set.dimension()];
        Arrays.setAll(lengths, i -> region.radius() * set.metric().width(i));
        region.normalize();
        FirstSamples design = policy.design(sampler, space, centre, lengths, leastSize);
        start(centre, design.samples(), design.metric());
    }

    /** Returns the steps that keep clear of nearby failures, or null if there are none. */
    @Nullable
    HalfSpace wall() {
        return wall.stands() ? Wall.between(stepsWithinReach(set.samples()), stepsWithinReach(failures)) : null;
    }

    private List<double[]> stepsWithinReach(Collection<Sample> samples) {
        return samples.stream()
                .map(sample -> metric().step(centre().point(), sample.point()))
                .filter(step -> Vectors.norm(step) <= Wall.REACH * region.radius())
                .toList();
    }

    /** Takes in a sample, or notes its failure. It returns whether the model could use it. */
    boolean include(Sample sample, boolean asCentre) {
        return include(Geometry.NONE, sample, asCentre);
    }

    private boolean include(int preferredSlot, Sample sample, boolean asCentre) {
        if (sample.failed() || isWild(sample)) {
            if (!policy.explainsFailure(sample.point())) {
                wall.note(true);
                failures.addLast(sample);
                if (failures.size() > 3 * set.dimension()) {
                    failures.removeFirst();
                }
            }
            return false;
        }
        if (asCentre) {
            wall.note(false);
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
        double rise = sample.value() - set.centre().value();
        double range = rise > 0 ? range() : 0;
        return range > 0 && rise > WILD * range;
    }

    /** Returns the largest difference between a sample's value and the centre's. */
    double range() {
        double range = 0;
        for (int j = 0; j < set.size(); j++) {
            range = Math.max(range, Math.abs(set.get(j).value() - set.centre().value()));
        }
        return range;
    }

    /** Returns the share of the other samples whose value is exactly the centre's. */
    double tiedShare() {
        int equal = 0;
        for (int j = 0; j < set.size(); j++) {
            equal += set.get(j).value() == set.centre().value() ? 1 : 0;
        }
        return (equal - 1.0) / (set.size() - 1);
    }

    /** Returns the largest of the model's last three errors of prediction. */
    double recentError() {
        return Vectors.maxNorm(recentErrors);
    }

    /** Drops or moves the furthest point if it is too far. It returns false if the geometry is as good as it gets. */
    boolean repair() {
        int far = geometry.farthestBeyond(FAR * region.radius());
        if (far == Geometry.NONE) {
            return false;
        }
        if (geometry.dropIfSpare(far)) {
            return true;
        }
        for (double[] candidate : geometry.replacements(far, repairRadius(far))) {
            double[] point = policy.admit(candidate, centre().point(), metric());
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
        return Math.max(
                Math.min(REPAIR_OF_DISTANCE * distance, REPAIR_OF_RADIUS * region.radius()),
                REPAIR_OF_RESOLUTION * region.resolution());
    }

    /** Evaluates these steps in one batch, followed by points that would replace the furthest samples. */
    List<Sample> evaluateWithRepairs(List<Step> steps, int batchSize) {
        List<double[]> points = new ArrayList<>();
        steps.forEach(step -> points.add(step.end()));
        for (int slot : points.size() < batchSize ? geometry.farthestFirst() : List.<Integer>of()) {
            if (points.size() < batchSize) {
                geometry.replacements(slot, region.radius()).stream()
                        .limit(1)
                        .map(point -> policy.admit(point, centre().point(), metric()))
                        .filter(Objects::nonNull)
                        .forEach(points::add);
            }
        }
        return List.of(sampler.evaluateAll(points.toArray(new double[points.size()][])));
    }

    /**
     * Returns the resolution at which the variables move by their tolerances, as a geometric mean, or at which one
     * moves only by rounding. The mean lets a direction in which the function is flat stay vague.
     */
    double finestResolution(double[] tolerances) {
        double[] extents = set.metric().extents();
        double logWanted = 0;
        double possible = 0;
        for (int i = 0; i < extents.length; i++) {
            logWanted += StrictMath.log(tolerances[i] / extents[i]) / extents.length;
            boolean hasRoom = space.upper()[i] - space.lower()[i] > NARROWEST_RANGE * Math.ulp(centre().point()[i]);
            possible =
                    Math.max(possible, hasRoom ? FINEST_STEP * Math.ulp(centre().point()[i]) / metric().width(i) : 0);
        }
        return Math.max(StrictMath.exp(logWanted), possible);
    }
}
