package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps a model's sample set near the centre and well poised: which point leaves, and where a new one should go. */
final class Geometry {
    /** No slot. */
    static final int NONE = -1;

    /** A point joins without another leaving only if its β is at least this fraction of ½‖s‖⁴. */
    private static final double INFORMATIVE_BETA = 1e-4;

    /** An exchange that shrinks the determinant by more than this, with no distance to make up for it, is refused. */
    private static final double LEAST_SCORE = 1e-8;

    /** Below this α·distance⁴, ℓₜ is nearly linear: the point is needed to span the space. */
    private static final double SPARE = 1e-3;

    private final SetModel model;
    private final SampleSet set;
    private final Space space;
    private final int leastSize;

    /** Keeps at least this many points, and up to the set's capacity. */
    Geometry(SetModel model, Space space, int leastSize) {
        this.model = model;
        this.set = model.set();
        this.space = space;
        this.leastSize = leastSize;
    }

    /**
     * Takes a sample into the model: as one more point if there is room and it tells something new, or else in place of
     * the point that is the best to lose.
     *
     * @param preferredSlot a point to replace if the sample fits there, or NONE
     * @return the model's error at the sample, or NaN if every choice would spoil the system
     */
    double include(int preferredSlot, Sample sample, boolean asCentre, double radius) {
        double[] step = set.probe(sample.point());
        int slot = preferredSlot;
        if (slot == NONE || !fits(slot, radius)) {
            slot = set.canGrow(INFORMATIVE_BETA) ? set.size() : slotToLose(step, asCentre, radius);
        }
        return slot == NONE ? Double.NaN : model.include(slot, sample, step, asCentre);
    }

    /** Returns whether a point could take a slot without spoiling the system. */
    boolean canReplace(int slot, double[] point, double radius) {
        set.probe(point);
        return fits(slot, radius);
    }

    private boolean fits(int slot, double radius) {
        return score(slot, set.points().squaredDistanceFromCentre(slot), radius) > LEAST_SCORE;
    }

    /** Weighs what an exchange does to the determinant by the eighth power of the distance: far points mislead. */
    private double score(int slot, double squaredDistance, double radius) {
        double far = Math.max(1, squaredDistance / (radius * radius));
        return set.basis().denominator(slot) * Vectors.square(far * far);
    }

    private int slotToLose(double[] step, boolean asCentre, double radius) {
        Offsets points = set.points();
        double[] products = asCentre ? set.basis().stepProducts() : new double[set.size()];
        double stepSquared = asCentre ? Vectors.dot(step, step) : 0;
        int best = NONE;
        double bestScore = LEAST_SCORE;
        for (int j = 0; j < set.size(); j++) {
            double fromNextCentre =
                    points.squaredDistanceFromCentre(j) + stepSquared - 2 * (products[j] - products[points.centre()]);
            double score = score(j, fromNextCentre, radius);
            if (score > bestScore && (asCentre || j != points.centre())) {
                bestScore = score;
                best = j;
            }
        }
        return best;
    }

    /** Returns every slot but the centre's, the furthest first. */
    List<Integer> farthestFirst() {
        return IntStream.range(0, set.size())
                .filter(j -> j != set.points().centre())
                .boxed()
                .sorted(Comparator.comparingDouble(j -> -set.points().squaredDistanceFromCentre(j)))
                .toList();
    }

    /** Returns the furthest point if it is beyond a distance, or NONE. */
    int farthestBeyond(double distance) {
        int farthest = NONE;
        double largest = distance * distance;
        for (int j = 0; j < set.size(); j++) {
            double squared = set.points().squaredDistanceFromCentre(j);
            if (squared > largest) {
                largest = squared;
                farthest = j;
            }
        }
        return farthest;
    }

    /** Drops a point without spending an evaluation, if the set can spare it. */
    boolean dropIfSpare(int slot) {
        double fourthPower = Vectors.square(set.points().squaredDistanceFromCentre(slot));
        if (set.size() <= leastSize || !(set.basis().alpha(slot) * fourthPower > SPARE)) {
            return false;
        }
        model.drop(slot);
        return true;
    }

    /**
     * Returns points within a radius and the bounds at which |ℓₜ| is large, the best replacement for point t first. It
     * tries both ways along ℓₜ's gradient, and the lines through the other samples, which always have room in the box.
     */
    List<double[]> replacements(int slot, double radius) {
        Interpolant lagrange = set.basis().function(slot);
        double[] slope = lagrange.gradient();
        List<double[]> candidates = new ArrayList<>();
        candidates.add(bestOnLines(slot, slope, radius));
        double norm = Vectors.norm(slope);
        if (norm > 0) {
            double[] displacement = set.metric().displacement(slope);
            candidates.add(withinReach(Vectors.plus(set.centre().point(), radius / norm, displacement), radius));
            candidates.add(withinReach(Vectors.plus(set.centre().point(), -radius / norm, displacement), radius));
        }
        record Rated(double[] point, double size) {}
        List<Rated> rated = new ArrayList<>();
        for (double[] point : candidates) {
            double value = lagrange.change(set.metric().step(set.centre().point(), point), set.points());
            if (Math.abs(value) > 0) {
                rated.add(new Rated(point, Math.abs(value)));
            }
        }
        rated.sort((a, b) -> Double.compare(b.size(), a.size()));
        return rated.stream().map(Rated::point).toList();
    }

    /** Along the line from the centre (0) to sample j (1), ℓₜ is the parabola with the known slope and end value. */
    private double[] bestOnLines(int slot, double[] slope, double radius) {
        Offsets points = set.points();
        double[] centre = set.centre().point();
        double[] products = new double[set.size()];
        points.products(slope, products);
        double[] best = centre;
        double largest = 0;
        for (int j = 0; j < set.size(); j++) {
            if (j == points.centre()) {
                continue;
            }
            double rate = products[j] - products[points.centre()];
            double bend = (j == slot ? 1 : 0) - rate;
            double reach = radius / Math.sqrt(points.squaredDistanceFromCentre(j));
            for (int sign = -1; sign <= 1; sign += 2) {
                double t = sign * reach;
                if (Math.abs(t * (rate + t * bend)) > largest && reach < Double.POSITIVE_INFINITY) {
                    double[] direction = Vectors.plus(set.get(j).point(), -1, centre);
                    t = cutAtBounds(centre, direction, t);
                    if (Math.abs(t * (rate + t * bend)) > largest) {
                        largest = Math.abs(t * (rate + t * bend));
                        best = Vectors.plus(centre, t, direction);
                        space.clamp(best);
                    }
                }
            }
        }
        return best;
    }

    private double cutAtBounds(double[] from, double[] direction, double multiple) {
        double fraction = 1;
        for (int i = 0; space.isBounded() && i < from.length; i++) {
            double move = multiple * direction[i];
            if (move != 0) {
                fraction = Math.min(fraction, ((move > 0 ? space.upper() : space.lower())[i] - from[i]) / move);
            }
        }
        return fraction * multiple;
    }

    /** Clamps a point to the bounds. In an oblique metric that can lengthen the step, so it is then drawn back in. */
    private double[] withinReach(double[] point, double radius) {
        if (!space.isBounded()) {
            return point;
        }
        space.clamp(point);
        double[] centre = set.centre().point();
        double length = Vectors.norm(set.metric().step(centre, point));
        return length <= radius ? point : Vectors.plus(centre, radius / length, Vectors.plus(point, -1, centre));
    }
}
