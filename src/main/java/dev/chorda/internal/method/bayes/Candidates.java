package dev.chorda.internal.method.bayes;

import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.FeasibleStart;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The search for the point that is worth most: random points of the box and around some centres, and then ever closer
 * ones around the best so far. It needs no gradient, so it takes discrete variables and cheap constraints as they are.
 */
final class Candidates {
    private static final int ANYWHERE = 70;
    private static final int AROUND_CENTRES = 60;

    /** Of a range: the moves around the centres lie between these, evenly in their logarithm. */
    private static final double SHORTEST = 1e-3;

    private static final double LONGEST = 0.3;

    /** Of a range: the longest move of each later round. */
    private static final double[] ROUNDS = {0.15, 0.1, 0.05, 0.03, 0.02, 0.005};

    private static final int PARENTS = 4;
    private static final int CHILDREN = 20;

    /** In each round, this many points outside the cheap constraints are moved inside. Each move is a small solve. */
    private static final int REPAIRS = 4;

    /** A point of the space, with the logarithm of its worth. */
    record Candidate(double[] point, double worth) {}

    private final Context context;
    private final Cube cube;
    private final RandomSource random;
    private final ToDoubleFunction<double[]> worth;
    private final Predicate<double[]> isTaken;
    private final List<Candidate> best = new ArrayList<>();

    /** Takes two functions of a place in the cube. */
    Candidates(Context context, Cube cube, ToDoubleFunction<double[]> worth, Predicate<double[]> isTaken) {
        this.context = context;
        this.cube = cube;
        this.worth = worth;
        this.isTaken = isTaken;
        random = context.random();
    }

    /** Returns the best that it finds, or null if all that it tries is taken or breaks a cheap constraint. */
    @Nullable
    Candidate search(List<double[]> centres) {
        int n = context.dimension();

        consider(ANYWHERE, () -> cube.spread(Vectors.of(n, i -> random.uniform())));
        consider(AROUND_CENTRES, () -> near(centres, SHORTEST, LONGEST));
        for (int round = 0; round < ROUNDS.length && !best.isEmpty(); round++) {
            List<double[]> parents = best.stream().map(Candidate::point).toList();
            double longest = ROUNDS[round];
            consider(CHILDREN, () -> near(parents, longest / 5, longest));
        }
        return best.isEmpty() ? null : best.get(0);
    }

    private double[] near(List<double[]> centres, double shortest, double longest) {
        double share = shortest * StrictMath.pow(longest / shortest, random.uniform());
        return cube.near(centres.get(random.below(centres.size())), share, random);
    }

    private void consider(int count, Supplier<double[]> source) {
        context.evaluator().checkInterruption();
        int repairs = REPAIRS;
        for (int k = 0; k < count; k++) {
            double[] drawn = source.get();
            double[] point = isAllowed(context, drawn) ? drawn : repairs-- > 0 ? allowed(context, drawn) : null;
            if (point != null) {
                rank(point);
            }
        }
    }

    /** Returns a point if it meets the cheap constraints, or else a near one that does, or null. */
    static double @Nullable [] allowed(Context context, double[] wanted) {
        double[] point = isAllowed(context, wanted)
                ? wanted
                : FeasibleStart.repaired(context, Sample.unevaluated(wanted)).point();
        return isAllowed(context, point) ? point : null;
    }

    private static boolean isAllowed(Context context, double[] point) {
        return context.constraints().count() == 0
                || (context.constraints().admits(point) && context.ranking().meetsCheap(point));
    }

    private void rank(double[] point) {
        double[] place = cube.place(point);
        double value = worth.applyAsDouble(place);
        int rank = best.size();
        while (rank > 0 && value > best.get(rank - 1).worth()) {
            rank--;
        }
        boolean isCopy = rank > 0 && Arrays.equals(point, best.get(rank - 1).point());
        if (rank < PARENTS && !Double.isNaN(value) && !isCopy && !isTaken.test(place)) {
            best.add(rank, new Candidate(point, value));
            best.subList(Math.min(PARENTS, best.size()), best.size()).clear();
        }
    }
}
