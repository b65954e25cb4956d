package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds the best design on the models. Each variable is held back by the standard error of its own slope, so that noise
 * alone moves it only a little, while a clear slope takes it as far as it may go.
 */
final class Planner {
    /** In standard errors of the slope: the curvature that holds a variable back. */
    private static final double RELUCTANCE = 2;

    /** The corners move with the design, so each solution is the anchor for another. */
    private static final int PASSES = 2;

    /** In radii: how far a limit may drive the design from where the models were fitted. */
    private static final double FURTHEST = 16;

    /** Beyond this many discrete variables, trying pairs of them would take longer than it gains. */
    private static final int MOST_PAIRED = 12;

    /**
     * A design that the models favour.
     *
     * @param merit the change of the objective, with the reluctance and the price of any shortfall
     * @param shortfall in radii: how far the models put it from meeting the limits
     * @param prices the derivative of the Lagrangian by each column
     */
    record Proposal(double[] design, double merit, double shortfall, double[] prices) {}

    final Models models;
    final List<Requirement> requirements;
    private final Frame frame;
    private final double[] stiffness;

    /** Takes the prices of the last proposal. */
    Planner(Models models, Draws draws, double[] prices) {
        this.models = models;
        frame = models.frame;
        requirements = Requirement.all(models, draws);
        stiffness = Vectors.of(
                frame.radii.length, i -> RELUCTANCE * inLagrangian(prices, surface -> surface.slopeError(i)));
    }

    /** Returns the size, in the Lagrangian, of something that is independent from column to column. */
    double inLagrangian(double[] prices, ToDoubleFunction<Surface> size) {
        return Vectors.norm(Vectors.of(
                prices.length,
                c -> prices[c] == 0 || models.bench.demands.isCheap(c)
                        ? 0
                        : prices[c] * size.applyAsDouble(models.surface(c))));
    }

    /** Returns the best design within this many radii of the centre. */
    Proposal propose(double reach) {
        List<Requirement> relevant =
                requirements.stream().filter(Requirement::isWithinReach).toList();
        Proposal best = new Proposal(frame.centre, 0, 0, new double[0]);
        for (int pass = 0;
                pass < (relevant.stream().anyMatch(QuantileRequirement.class::isInstance) ? PASSES : 1);
                pass++) {
            models.bench.course.evaluator().checkInterruption();
            double[] anchor = best.design();
            relevant.forEach(requirement -> requirement.anchorAt(anchor));
            best = amongCategories(new PlannedStep(models, relevant, stiffness, reach));
        }
        return best;
    }

    /** Returns the best design within a radius, or as much further away as the limits drive it. */
    Proposal proposeFeasible() {
        Proposal proposal = propose(1);
        for (double reach = 2; proposal.shortfall() > 1e-6 && reach <= FURTHEST; reach *= 2) {
            Proposal further = propose(reach);
            proposal = further.shortfall() < 0.9 * proposal.shortfall() ? further : proposal;
        }
        return proposal;
    }

    /** Another category must lead by the standard error of its own lead. */
    private Proposal amongCategories(PlannedStep step) {
        Proposal best = onLattice(step, frame.centre);
        double least = best.merit();
        double[] terms = frame.termsAt(best.design());
        double[] prices = best.prices();
        for (Variable category : frame.categories) {
            for (double other : category.neighbours(frame.centre[category.index()])) {
                Proposal rival = onLattice(step, with(frame.centre, category.index(), other));
                double[] change = Vectors.plus(frame.termsAt(rival.design()), -1, terms);
                double merit = rival.merit() + inLagrangian(prices, surface -> surface.errorOf(change));
                best = merit < least ? rival : best;
                least = Math.min(least, merit);
            }
        }
        return best;
    }

    /** Solves as if all were continuous, rounds one variable after another to its better side, and then tries the neighbours. */
    private Proposal onLattice(PlannedStep step, double[] from) {
        BitSet held = new BitSet();
        Proposal best = step.solve(from, held);
        int[] discrete = IntStream.range(0, frame.radii.length)
                .filter(i -> frame.rulers.get(i).variable().isDiscrete()
                        && !frame.rulers.get(i).variable().isFixed())
                .toArray();
        for (int i : discrete) {
            Ruler ruler = frame.rulers.get(i);
            double[] x = best.design();
            held.set(i);
            best = better(
                    step.solve(with(x, ruler.index(), ruler.reached(x[ruler.index()], -1)), held),
                    step.solve(with(x, ruler.index(), ruler.reached(x[ruler.index()], 1)), held));
        }
        boolean isLattice = held.cardinality()
                == frame.rulers.stream()
                        .filter(ruler -> !ruler.variable().isFixed())
                        .count();
        for (double before = Double.POSITIVE_INFINITY; best.merit() < before; ) {
            before = best.merit();
            List<double[]> moves = neighbours(best.design(), discrete);
            if (isLattice && discrete.length <= MOST_PAIRED) {
                List.copyOf(moves).forEach(x -> moves.addAll(neighbours(x, discrete)));
            }
            for (double[] x : moves) {
                best = step.reaches(x) ? better(best, step.solve(x, held)) : best;
            }
        }
        return best;
    }

    private List<double[]> neighbours(double[] x, int[] discrete) {
        List<double[]> all = new ArrayList<>();
        for (int i : discrete) {
            Variable variable = frame.rulers.get(i).variable();
            Arrays.stream(variable.neighbours(x[variable.index()]))
                    .forEach(value -> all.add(with(x, variable.index(), value)));
        }
        return all;
    }

    private static Proposal better(Proposal holder, Proposal rival) {
        return rival.merit() < holder.merit() - 1e-9 * Math.abs(holder.merit()) ? rival : holder;
    }

    private static double[] with(double[] x, int index, double value) {
        double[] changed = x.clone();
        changed[index] = value;
        return changed;
    }
}
