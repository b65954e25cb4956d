package dev.chorda.internal.method.modelsqp;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.surrogate.Axis;
import dev.chorda.internal.surrogate.separable.Powers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A step of a {@link SeparableProblem} whose stepped variables take their own values. Among hundreds of them branch and
 * bound would never end. So it fixes those that are nearest to a value, lets the others make up for that, and goes on
 * until all are fixed. Then it moves one or two at a time for as long as the models gain.
 */
final class LatticeRounding {
    /** The share of the open variables that is fixed after each solve. */
    private static final double FIXED_AT_ONCE = 0.6;

    /** Multiplications that one search for a pair of moves may take. */
    private static final double EFFORT = 1e7;

    /** A variable's move to a neighbouring value, and what it adds to each side's excess. */
    private record Move(int variable, double end, double[] effects) {}

    private final SeparableProblem problem;
    private final double[] lower;
    private final double[] upper;
    private final int[] stepped;

    /** Takes the box of changes, whose ends are values that the variables can take. */
    LatticeRounding(SeparableProblem problem, double[] lower, double[] upper) {
        this.problem = problem;
        this.lower = lower;
        this.upper = upper;
        stepped = IntStream.range(0, lower.length)
                .filter(i -> axis(i).isStepped() && lower[i] < upper[i])
                .toArray();
    }

    private Axis axis(int i) {
        return problem.layout.axes().get(i);
    }

    /** The multipliers are those of the relaxed problem, since a lattice has none. */
    SeparableProblem.Step step() {
        SeparableProblem.Step relaxed = problem.solve(lower, upper);
        double[] from = lower.clone();
        double[] to = upper.clone();
        double[] changes = relaxed.changes();
        List<Integer> open = new ArrayList<>(Arrays.stream(stepped).boxed().toList());
        while (!open.isEmpty()) {
            double[] latest = changes;
            open.sort(Comparator.comparingDouble(i -> Math.abs(rounded(i, latest[i], 0) - latest[i])));
            List<Integer> fixed = open.subList(0, (int) Math.ceil(FIXED_AT_ONCE * open.size()));
            for (int i : fixed) {
                from[i] = rounded(i, latest[i], 0);
                to[i] = from[i];
            }
            fixed.clear();
            changes = Arrays.equals(from, to) ? from : problem.solve(from, to).changes();
        }
        for (int k = 0; k < stepped.length; k++) {
            if (!improve(changes)) {
                break;
            }
        }
        return new SeparableProblem.Step(changes, relaxed.weights());
    }

    /** Returns the change to the value that is nearest to the end of another, or to one some steps from that. */
    private double rounded(int i, double change, int steps) {
        double x = problem.models.centre().x()[i];
        return axis(i).distance(x, axis(i).variable().neighbour(axis(i).nearest(axis(i).moved(x, change)), steps));
    }

    /** Makes the best move, or else the best pair of moves, and returns whether there was any. */
    private boolean improve(double[] changes) {
        Powers here = problem.powersAfter(changes);
        double[] excesses =
                problem.sides.stream().mapToDouble(side -> side.excess(here)).toArray();
        List<Move> moves = new ArrayList<>(moves(changes, here, -1));
        moves.addAll(moves(changes, here, 1));
        IdentityHashMap<Move, Double> alone = new IdentityHashMap<>();
        double[] none = new double[excesses.length];
        moves.forEach(move -> alone.put(move, merit(Vectors.plus(excesses, 1, move.effects()), none)));
        moves.sort(Comparator.comparing(alone::get));
        double least = merit(excesses, none) - SeparableProblem.Margins.LEAST.distance();
        List<Move> best = moves.stream()
                .limit(1)
                .filter(move -> alone.getOrDefault(move, least) < least)
                .toList();
        int paired = best.isEmpty() ? (int) Math.min(moves.size(), Math.sqrt(2 * EFFORT / excesses.length)) : 0;
        double leastOfPairs = least;
        for (int a = 0; a < paired; a++) {
            double[] after = Vectors.plus(excesses, 1, moves.get(a).effects());
            for (int b = 0; b < a; b++) {
                double merit = merit(after, moves.get(b).effects());
                if (merit < leastOfPairs
                        && moves.get(a).variable() != moves.get(b).variable()) {
                    leastOfPairs = merit;
                    best = List.of(moves.get(a), moves.get(b));
                }
            }
        }
        best.forEach(move -> changes[move.variable()] = move.end());
        return !best.isEmpty();
    }

    private List<Move> moves(double[] changes, Powers here, int direction) {
        double[] ends = changes.clone();
        Arrays.stream(stepped)
                .forEach(i -> ends[i] = Vectors.clamp(rounded(i, changes[i], direction), lower[i], upper[i]));
        Powers there = problem.powersAfter(ends);
        double[][] effects = new double[ends.length][problem.sides.size()];
        for (int s = 0; s < problem.sides.size(); s++) {
            SeparableProblem.Side side = problem.sides.get(s);
            int[] columns = side.model().columns();
            for (int e = 0; e < columns.length; e++) {
                effects[columns[e]][s] = side.sign() * side.model().change(e, here, there) / side.steepness();
            }
        }
        return Arrays.stream(stepped)
                .filter(i -> ends[i] != changes[i])
                .mapToObj(i -> new Move(i, ends[i], effects[i]))
                .toList();
    }

    /** Returns the subproblem's objective, given the sides' excesses in two parts. The goal's sides come first. */
    private double merit(double[] excesses, double[] further) {
        double goal = Double.NEGATIVE_INFINITY;
        double broken = 0;
        for (int s = 0; s < excesses.length; s++) {
            if (s < problem.goalSides) {
                goal = Math.max(goal, excesses[s] + further[s]);
            } else {
                broken += Math.max(0, excesses[s] + further[s]);
            }
        }
        return goal + SeparableProblem.INSISTENCE * broken;
    }
}
