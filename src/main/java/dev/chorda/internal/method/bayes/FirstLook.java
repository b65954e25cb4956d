package dev.chorda.internal.method.bayes;

import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The evaluations that come before any process: a few across the box, and a repeat that shows whether there is noise. */
public final class FirstLook {
    /** With these beyond one for each variable, the first lengths can be told apart. */
    private static final int SURPLUS = 3;

    /** Of each range: a point nearer to a face tells of less of the box. */
    private static final double INSET = 0.1;

    /** Of a response's spread over the box: smaller noise leaves the search to the methods for exact functions. */
    private static final double MATERIAL = 2e-3;

    /** Relative to a value: sums that threads add up in any order differ by less. */
    private static final double ROUNDING = 1e-12;

    private final Context context;
    private final Cube cube;
    private final int width;

    public FirstLook(Context context, int batchSize) {
        this.context = context;
        cube = new Cube(context.space());
        width = Math.max(batchSize, context.evaluator().workers());
    }

    /** Evaluates the start, the middle and a Latin hypercube, as far as the archive lacks them. Returns whether any has a value. */
    public boolean coversBox(Sample start) {
        int n = context.dimension();
        List<double[]> batch = new ArrayList<>();
        if (start.number() == 0) {
            addIfNew(start.point(), batch);
            if (width > 1) { // A round of its own for the repeat would cost more than the worker.
                batch.addAll(List.copyOf(batch));
            }
        }
        int count = Math.max(0, n + SURPLUS - placesSeen() - Math.min(1, batch.size()));
        count += Math.floorMod(-count - batch.size(), width);
        for (double[] shares : hypercube(count)) {
            addIfNew(cube.spread(shares), batch);
        }
        Dispatch busy = context.evaluator().dispatch();
        if (busy != null) {
            busy.fillFrom(() -> Candidates.allowed(
                    context,
                    cube.spread(Vectors.of(n, i -> inset(i, context.random().uniform())))));
        }
        context.evaluator().evaluateAll(batch.toArray(double[][]::new));
        return !context.archive().best().failed();
    }

    /** Returns how many of the archive's points are apart, as those of a local search are not. */
    private int placesSeen() {
        List<double[]> apart = new ArrayList<>();
        for (Sample sample : context.archive().since(0)) {
            double[] place = cube.place(sample.point());
            if (apart.size() <= context.dimension() + SURPLUS
                    && apart.stream().allMatch(other -> Cube.separation(place, other) > INSET)) {
                apart.add(place);
            }
        }
        return apart.size();
    }

    private double[][] hypercube(int count) {
        RandomSource random = context.random();
        double[][] shares = new double[count][context.dimension()];
        for (int i = 0; i < context.dimension(); i++) {
            for (int k = 0; k < count; k++) {
                int other = random.below(k + 1);
                shares[k][i] = shares[other][i];
                shares[other][i] = inset(i, (k + random.uniform()) / count);
            }
            if (count > 0 && !cube.categorical()[i]) {
                shares[0][i] = 0.5;
            }
        }
        return shares;
    }

    private double inset(int coordinate, double share) {
        return cube.categorical()[coordinate] ? share : INSET + (1 - 2 * INSET) * share;
    }

    private void addIfNew(double[] wanted, List<double[]> batch) {
        double[] point = Candidates.allowed(context, wanted);
        if (point != null
                && context.archive().at(point) == null
                && batch.stream().noneMatch(other -> Arrays.equals(point, other))) {
            batch.add(point);
        }
    }

    /** Returns whether any repeats in the archive disagree, or the caller has given a level of noise. */
    public boolean suspectsNoise() {
        return context.settings().noiseLevel() > 0 || Vectors.maxNorm(disagreements()) > 0;
    }

    /**
     * Returns the responses that are random, or none if no noise matters beside the changes across the box. It repeats
     * the best point if nothing has been repeated, and once more if two calls may have been close by chance.
     */
    public BitSet randomResponses() {
        boolean isTold = context.settings().knowsNoise() && context.outputs().constraintCount() == 0;
        if (!isTold && context.archive().repeats().isEmpty()) {
            context.evaluator().evaluate(context.archive().best().point());
        }
        if (!isTold && suspectsNoise() && !matters(disagreements())) {
            context.evaluator().evaluate(context.archive().best().point());
        }
        double[] levels = disagreements();
        BitSet random = new BitSet();
        if (matters(levels)) {
            IntStream.range(0, levels.length).filter(j -> levels[j] > 0).forEach(random::set);
        }
        return random;
    }

    /** Returns the largest difference between repeats in each response, or the level that the caller gave. */
    private double[] disagreements() {
        double[] largest = new double[context.archive().best().responses().length];
        for (List<Sample> repeats : context.archive().repeats()) {
            double[] first = repeats.get(0).responses();
            for (Sample repeat : repeats) {
                Arrays.setAll(largest, j -> {
                    double difference = Math.abs(repeat.responses()[j] - first[j]);
                    return Math.max(largest[j], difference > ROUNDING * Math.abs(first[j]) ? difference : 0);
                });
            }
        }
        if (context.settings().knowsNoise() && largest.length > 0) {
            Arrays.fill(
                    largest,
                    0,
                    largest.length - context.outputs().constraintCount(),
                    context.settings().noiseLevel());
        }
        return largest;
    }

    private boolean matters(double[] levels) {
        List<Sample> valued = context.archive().since(0).stream()
                .filter(sample -> !sample.failed())
                .toList();
        return IntStream.range(0, levels.length).filter(j -> levels[j] > 0).anyMatch(j -> {
            double[] values = valued.stream()
                    .mapToDouble(sample -> sample.responses()[j])
                    .sorted()
                    .toArray();
            return levels[j] > MATERIAL * (values[values.length / 2] - values[0]);
        });
    }
}
