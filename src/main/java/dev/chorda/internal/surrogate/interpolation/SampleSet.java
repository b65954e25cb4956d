package dev.chorda.internal.surrogate.interpolation;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Metric;
import dev.chorda.internal.problem.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The samples that a model interpolates, with their Lagrange basis. Invariant: there are from n + 1 up to the capacity,
 * they are poised, and one of them is the centre. The caller chooses the centre; it need not be the lowest.
 */
public final class SampleSet {
    /** A new point must lie at least this far outside the span of the others, relative to its own distance. */
    private static final double LEAST_PIVOT = 1e-7;

    /** A point that was in the set stays through a rebuild unless its β, beside ½‖s‖⁴, is below this. */
    private static final double LEAST_BETA = 1e-9;

    /** β is a difference, and below this fraction of its terms it may be all rounding. */
    private static final double CANCELLATION = 1e-10;

    /** Beyond 2n + 1. With 50 and 100 variables, n more save no evaluations over this many. */
    private static final int SPARE_POINTS = 30;

    private final int n;
    private final Sample[] samples;
    private final Offsets points;
    private final LagrangeBasis basis;
    private Metric metric;
    private double[] candidate;

    /** Makes a set that is empty until it is rebuilt. */
    public SampleSet(int dimension, int capacity, HessianNorm norm) {
        n = dimension;
        samples = new Sample[capacity];
        points = new Offsets(n, capacity);
        basis = new LagrangeBasis(points, norm);
        metric = Metric.diagonal(new double[0]);
        candidate = new double[n];
    }

    /**
     * Returns the size to which a set should grow. Samples already paid for sharpen the model for nothing, but beyond a
     * few dozen they are too far away to help, and cost O(m²) time.
     */
    public static int growingCapacity(int dimension) {
        return Math.min(
                fullSize(dimension), Math.max(2 * dimension + Math.min(dimension, SPARE_POINTS), SPARE_POINTS) + 1);
    }

    /** Returns about how many doubles a set and its model hold, at the peak of a rebuild. */
    public static double doublesNeeded(int dimension, int capacity) {
        return (double) capacity * capacity + (6.0 * capacity + 16.0 * dimension) * dimension;
    }

    /** Returns the number of points that determine a quadratic, or the largest int. */
    public static int fullSize(int dimension) {
        return (int) Math.min(Integer.MAX_VALUE, (dimension + 1L) * (dimension + 2L) / 2);
    }

    /**
     * Factorizes anew in O(m³), around a centre and in a metric. It takes the other samples nearest first, and leaves
     * out those that would spoil the system. This clears rounding errors and recovers from a degenerate set.
     *
     * @return false, with the set unchanged, if the samples do not span the space
     */
    public boolean rebuild(Sample centre, List<Sample> others, Metric newMetric) {
        List<Placed> rest = new ArrayList<>();
        for (Sample sample : others) {
            double[] offset = newMetric.step(centre.point(), sample.point());
            double distance = Vectors.norm(offset);
            if (distance > 0 && Double.isFinite(distance)) {
                rest.add(new Placed(sample, offset, distance));
            }
        }
        rest.sort(Comparator.comparingDouble(Placed::distance));
        List<Placed> simplex = takeSimplex(rest);
        if (simplex.size() < n) {
            return false;
        }
        double[][] edges = simplex.stream().map(Placed::offset).toArray(double[][]::new);
        double[][] gradients = Matrices.inverse(Matrices.transpose(edges)).orElse(null);
        if (gradients == null) {
            return false;
        }
        metric = newMetric;
        points.reset();
        samples[0] = centre;
        for (Placed vertex : simplex) {
            samples[size()] = vertex.sample();
            points.set(size(), vertex.offset());
        }
        basis.reset(gradients);
        for (Placed placed : rest) {
            candidate = placed.offset();
            basis.probe(candidate);
            if (canGrow(LEAST_BETA)) {
                put(size(), placed.sample());
            }
        }
        return true;
    }

    private record Placed(Sample sample, double[] offset, double distance) {}

    /** Takes out n points that span the space well, by Gaussian elimination with pivots that favour near points. */
    private List<Placed> takeSimplex(List<Placed> rest) {
        int count = rest.size();
        double[][] byCoordinate = new double[n][count];
        double[] weights = new double[count];
        for (int j = 0; j < count; j++) {
            Placed placed = rest.get(j);
            for (int i = 0; i < n; i++) {
                byCoordinate[i][j] = placed.offset()[i] / placed.distance();
            }
            // The n nearest count alike; beyond them, a point's error grows with its distance.
            weights[j] = Math.min(1, rest.get(Math.min(n, count) - 1).distance() / placed.distance());
        }
        List<Placed> simplex = new ArrayList<>();
        for (int i = 0; i < n; i++) {
            double[] row = byCoordinate[i];
            int pivot = -1;
            double largest = 0;
            for (int j = 0; j < count; j++) {
                if (Math.abs(row[j]) > LEAST_PIVOT && weights[j] * Math.abs(row[j]) > largest) {
                    largest = weights[j] * Math.abs(row[j]);
                    pivot = j;
                }
            }
            if (pivot < 0) {
                return simplex;
            }
            for (int later = i + 1; later < n; later++) {
                Vectors.addScaled(-byCoordinate[later][pivot] / row[pivot], row, byCoordinate[later]);
            }
            weights[pivot] = 0;
            simplex.add(rest.get(pivot));
        }
        for (int j = count - 1; j >= 0; j--) {
            if (weights[j] == 0) {
                rest.remove(j);
            }
        }
        return simplex;
    }

    /** Examines a candidate point, and returns the step to it. The next three methods refer to it. */
    public double[] probe(double[] point) {
        candidate = metric.step(centre().point(), point);
        basis.probe(candidate);
        return candidate;
    }

    /** Returns whether the candidate can join without a point leaving: β is not tiny beside ½‖s‖⁴, nor rounding. */
    boolean canGrow(double leastBeta) {
        double fourth = Vectors.square(Vectors.dot(candidate, candidate)) / 2;
        return size() < samples.length
                && basis.beta() > leastBeta * fourth
                && basis.beta() > CANCELLATION * basis.betaScale();
    }

    /** Returns Σ ℓₜ(candidate)·(fₜ - f(centre)): what the interpolant of least curvature predicts there. */
    double interpolatedChange() {
        double change = 0;
        for (int j = 0; j < size(); j++) {
            change += basis.values()[j] * (samples[j].value() - centre().value());
        }
        return change;
    }

    /** Puts the candidate, now evaluated, in a point's place, or in the first free slot. */
    public void put(int slot, Sample sample) {
        if (slot == size()) {
            basis.add();
        } else {
            basis.replace(slot);
        }
        samples[slot] = sample;
        points.set(slot, Vectors.plus(points.get(points.centre()), 1, candidate));
    }

    /** Removes a point other than the centre. The last one takes its slot. */
    public void remove(int slot) {
        assert slot != points.centre() && size() > n + 1;
        basis.remove(slot);
        samples[slot] = samples[size() - 1];
        points.remove(slot);
    }

    /** Makes the candidate, which has just been put in this slot, the centre. */
    public void moveCentre(int slot) {
        points.moveCentre(slot, basis.stepProducts());
    }

    public int dimension() {
        return n;
    }

    public int size() {
        return points.size();
    }

    public Sample get(int slot) {
        return samples[slot];
    }

    public Sample centre() {
        return samples[points.centre()];
    }

    public List<Sample> samples() {
        return List.of(Arrays.copyOf(samples, size()));
    }

    public Metric metric() {
        return metric;
    }

    /** Returns the distance from the base to the centre. Rounding errors grow as its fourth power. */
    public double drift() {
        return Vectors.norm(points.get(points.centre()));
    }

    /** Returns the gradient of ℓₜ at the centre. */
    public double[] lagrangeGradient(int slot) {
        return basis.function(slot).gradient();
    }

    /** Returns the Hessian of the interpolant of least curvature, for data that are 0 at the centre. O(mn²). */
    public double[][] interpolatedHessian(double[] data) {
        Interpolant interpolant = basis.interpolant(data);
        double[][] hessian = new double[n][n];
        for (int i = 0; i < n; i++) {
            hessian[i][i] = interpolant.diagonal()[i];
        }
        points.addOuterProducts(interpolant.weights(), hessian);
        return hessian;
    }

    Offsets points() {
        return points;
    }

    LagrangeBasis basis() {
        return basis;
    }
}
