package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.evaluation.Evaluator;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.problem.Checks;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Handover;
import dev.chorda.internal.stage.Outcome;
import dev.chorda.internal.stage.Stage;
import java.util.Arrays;

/**
 * CMA-ES with restarts. Each restart doubles the population (Auger and Hansen, 2005) and widens the first
 * distribution, so that it sees the function more coarsely, until one of them finds the best minimum again.
 */
public final class Cma implements Stage {
    /** Three standard deviations make a large but plausible move. */
    private static final double FIRST_STEP = 0.3;

    /** Runs that end this close together, relative to the size of the coordinates, found the same minimum. */
    private static final double SAME_PLACE = 1e-4;

    /** Distinct minima often tie, so an equal value elsewhere confirms the best only after this many times. */
    private static final int TIES_TO_CONFIRM = 3;

    private static final double MAX_WIDENING = 8;

    private final CmaSettings settings;

    public Cma(CmaSettings settings) {
        this.settings = settings;
    }

    @Override
    public void check(String name, Evaluator evaluator) {
        Stage.requireOneObjective(name, evaluator);
        Stage.requireUnconstrained(name, evaluator);
        int n = evaluator.dimension();
        double[] steps = settings.steps();
        int variables = evaluator.space().variables().size();
        Checks.require(
                steps == null || steps.length == variables,
                "the start has %d variables but there are %d first steps; give one for each variable",
                variables,
                steps == null ? 0 : steps.length);
        for (int i = 0; steps != null && i < n; i++) {
            int index = evaluator.space().variable(i).index();
            Checks.require(
                    steps[index] > 0,
                    "the first step of variable %d is 0; give it a positive one, or fix it by equal bounds",
                    index);
        }
        double samples = 2.0 * settings.population(Math.max(1, n)) * n;
        boolean diagonal = settings.staysDiagonal(n);
        Checks.fitsInMemory(
                name,
                diagonal ? 1 : n,
                samples + (diagonal ? 0 : 2.0 * n * n),
                "its diagonal form, a smaller population or fd-lbfgs");
    }

    @Override
    public String name() {
        return "cma-es";
    }

    /** The first distribution has the start's axes as its standard deviations, if it has any. */
    @Override
    public Outcome run(Evaluator evaluator, Handover from) {
        Handover start = from.at(from.start(evaluator)).shaped(from.axes());
        Evolution leader = evolve(evaluator, start, 0);
        int ties = 0;
        // Under noise no restart could confirm anything, and refinement has had its share of evaluations.
        for (int restart = 1;
                restart <= settings.restarts()
                        && ties < TIES_TO_CONFIRM
                        && !from.noise().isPresent();
                restart++) {
            evaluator.incumbent().settle();
            Evolution next = evolve(evaluator, start, restart);
            double tolerance = sameValueTolerance(leader);
            if (next.bestValue() < leader.bestValue() - tolerance) {
                ties = isSamePlace(evaluator.space(), leader, next) ? TIES_TO_CONFIRM : 0;
                leader = next;
            } else if (isSamePlace(evaluator.space(), leader, next)) {
                ties = TIES_TO_CONFIRM;
            } else if (next.bestValue() <= leader.bestValue() + tolerance) {
                ties++;
            } else if (from.noise().isPresent()) {
                evaluator.incumbent().withdraw(); // It ended in a worse basin.
            }
        }
        return leader.outcome(from.at(evaluator.incumbent().sample()));
    }

    private Evolution evolve(Evaluator evaluator, Handover start, int restart) {
        int n = evaluator.dimension();
        int population = (int) Math.min(1 << 20, (long) settings.population(n) << restart);
        Domain domain = new Domain(evaluator.space(), settings.population(n));
        Distribution distribution = new Distribution(
                domain.unfold(start.centre().point()),
                firstSteps(evaluator.space()),
                new Rates(n, population, settings.active()));
        double[][] axes = start.axes();
        if (axes != null && restart == 0 && !settings.staysDiagonal(n)) {
            distribution.shape(axes);
        }
        distribution.scale(Math.min(MAX_WIDENING, 1 << restart));
        Evolution evolution = new Evolution(evaluator, settings, domain, distribution, start.noise());
        evolution.run();
        return evolution;
    }

    private double[] firstSteps(Space space) {
        double[] given = settings.steps();
        double[] steps = new double[space.dimension()];
        double[] units = space.balancedUnits();
        for (int i = 0; i < steps.length; i++) {
            double width = space.upper()[i] - space.lower()[i];
            if (given != null) {
                steps[i] = given[space.variable(i).index()] / space.scales()[i];
            } else if (space.isDiscrete(i)) {
                steps[i] = Math.max(1, Double.isFinite(width) ? width / 5 : Math.abs(space.start()[i]) / 3);
            } else {
                steps[i] = Math.min(FIRST_STEP * units[i], width / 4);
            }
        }
        return steps;
    }

    private static double sameValueTolerance(Evolution leader) {
        double size = Math.abs(leader.bestValue());
        return 8 * Vectors.EPSILON * size + 1e-9 * Math.min(size, leader.firstSpread()) + 1e-18 * leader.firstSpread();
    }

    private static boolean isSamePlace(Space space, Evolution first, Evolution second) {
        double[] x = first.bestPoint();
        double[] y = second.bestPoint();
        double[] apart = new double[x.length];
        Arrays.setAll(
                apart,
                i -> space.isDiscrete(i)
                        ? Math.rint(x[i]) - Math.rint(y[i])
                        : (x[i] - y[i]) / Math.max(1, Math.abs(x[i])));
        return Vectors.maxNorm(apart) <= SAME_PLACE;
    }
}
