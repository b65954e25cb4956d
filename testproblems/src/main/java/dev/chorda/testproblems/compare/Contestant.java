package dev.chorda.testproblems.compare;

import dev.chorda.Result;
import dev.chorda.hipparchus.NoiseLevel;
import dev.chorda.hipparchus.OnBudget;
import dev.chorda.hipparchus.Optimizers;
import dev.chorda.hipparchus.ResidualOptimizer;
import dev.chorda.hipparchus.ResultProvider;
import dev.chorda.hipparchus.RunSetup;
import dev.chorda.support.internal.Suggestions;
import dev.chorda.testproblems.TestProblem;
import dev.chorda.testproblems.internal.stock.Seed;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.hipparchus.exception.LocalizedCoreFormats;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.OptimizationData;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.MultivariateOptimizer;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.optim.nonlinear.vector.constrained.ConstraintOptimizer;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresOptimizer;
import org.jspecify.annotations.Nullable;

/**
 * A named solver in a comparison. Each run gets a new optimizer, from a factory that is told only the number of
 * variables.
 *
 * <pre>{@code
 * Contestant ours = Contestant.named("newuoa");
 * Contestant simplex = Contestant.scalar("simplex", n -> new SimplexOptimizer(1e-12, 1e-20))
 *         .withData(NelderMeadSimplex::new);
 * }</pre>
 */
public final class Contestant {
    /** The point that a solver returned, if any, and why it ended. */
    record Outcome(double @Nullable [] point, String termination) {}

    private final String name;
    private final @Nullable IntFunction<? extends MultivariateOptimizer> scalar;
    private final @Nullable IntFunction<? extends ConstraintOptimizer> constrained;
    private final @Nullable IntFunction<? extends LeastSquaresOptimizer> leastSquares;
    private final List<IntFunction<? extends OptimizationData>> ownData;

    private Contestant(
            String name,
            @Nullable IntFunction<? extends MultivariateOptimizer> scalar,
            @Nullable IntFunction<? extends ConstraintOptimizer> constrained,
            @Nullable IntFunction<? extends LeastSquaresOptimizer> leastSquares,
            List<IntFunction<? extends OptimizationData>> ownData) {
        this.name = Objects.requireNonNull(name, "name");
        this.scalar = scalar;
        this.constrained = constrained;
        this.leastSquares = leastSquares;
        this.ownData = ownData;
    }

    /**
     * The optimizer that {@link Optimizers} knows by this name.
     *
     * @throws IllegalArgumentException if there is none, or if it cannot run here, as KNITRO cannot without a licence
     */
    public static Contestant named(String name) {
        if (!Optimizers.names().contains(name)) {
            throw new IllegalArgumentException(
                    "there is no solver '" + name + "'; " + Suggestions.among(name, Optimizers.names()));
        }
        try {
            Optimizers.create(name, Object.class);
        } catch (IllegalStateException unavailable) {
            throw new IllegalArgumentException(name + ": " + unavailable.getMessage(), unavailable);
        }
        return new Contestant(
                name,
                registered(name, MultivariateOptimizer.class),
                registered(name, ConstraintOptimizer.class),
                registered(name, LeastSquaresOptimizer.class),
                List.of());
    }

    /** An optimizer for problems with at most bounds. */
    public static Contestant scalar(String name, IntFunction<? extends MultivariateOptimizer> factory) {
        return new Contestant(name, factory, null, null, List.of());
    }

    /** An optimizer for problems with constraints. If it asks for the objective's gradient, it pays for differences. */
    public static Contestant constrained(String name, IntFunction<? extends ConstraintOptimizer> factory) {
        return new Contestant(name, null, factory, null, List.of());
    }

    /** An optimizer for problems with residuals and no bounds. If it reads a Jacobian, it pays for differences. */
    public static Contestant leastSquares(String name, IntFunction<? extends LeastSquaresOptimizer> factory) {
        return new Contestant(name, null, null, factory, List.of());
    }

    /** This contestant with one more argument for {@code optimize}, made from the number of variables. */
    public Contestant withData(IntFunction<? extends OptimizationData> data) {
        List<IntFunction<? extends OptimizationData>> more = new ArrayList<>(ownData);
        more.add(data);
        return new Contestant(name, scalar, constrained, leastSquares, List.copyOf(more));
    }

    /** The name in tables and reports. */
    public String name() {
        return name;
    }

    private static <T> @Nullable IntFunction<T> registered(String name, Class<T> type) {
        return Optimizers.names(type).contains(name) ? n -> Optimizers.create(name, type) : null;
    }

    boolean takes(TestProblem problem) {
        boolean plainFit = problem.hasResiduals() && !problem.hasBounds();
        return constrained != null || (problem.constraintCount() == 0 && (scalar != null || plainFit));
    }

    Outcome run(Meter meter) {
        int n = meter.problem.dimension();
        boolean unconstrained = meter.problem.constraintCount() == 0;
        if (scalar != null && unconstrained) {
            MultivariateOptimizer optimizer = scalar.apply(n);
            // These two stock classes fail without bounds, and the other two refuse even infinite ones.
            boolean needsBounds = optimizer instanceof BOBYQAOptimizer || optimizer instanceof CMAESOptimizer;
            OptimizationData[] data = data(meter, needsBounds, List.of(new ObjectiveFunction(meter::objective)));
            return outcome(optimizer, meter, () -> optimizer.optimize(data).getPoint());
        }
        if (constrained != null) {
            ConstraintOptimizer optimizer = constrained.apply(n);
            OptimizationData[] data = data(meter, false, new ConstrainedView(meter).data());
            return outcome(
                    optimizer, meter, () -> optimizer.optimize(data).getX().toArray());
        }
        LeastSquaresOptimizer optimizer = Objects.requireNonNull(leastSquares).apply(n);
        return outcome(
                optimizer,
                meter,
                () -> (optimizer instanceof ResidualOptimizer ours
                                ? ours.optimize(
                                        new LeastSquaresView(meter),
                                        settings(meter).toArray(new OptimizationData[0]))
                                : optimizer.optimize(new LeastSquaresView(meter)))
                        .getPoint()
                        .toArray());
    }

    private OptimizationData[] data(Meter meter, boolean needsBounds, List<OptimizationData> functions) {
        TestProblem problem = meter.problem;
        List<OptimizationData> data = new ArrayList<>(functions);
        data.addAll(
                List.of(new InitialGuess(problem.startWithinBounds()), new MaxEval(meter.budget()), GoalType.MINIMIZE));
        if (needsBounds || problem.hasBounds()) {
            data.add(new SimpleBounds(problem.lower(), problem.upper()));
        }
        data.addAll(settings(meter));
        return data.toArray(new OptimizationData[0]);
    }

    private List<OptimizationData> settings(Meter meter) {
        List<OptimizationData> data = new ArrayList<>(
                List.of(OnBudget.RETURN_BEST, new RunSetup(run -> run.seed(meter.seed)), new Seed(meter.seed)));
        if (meter.rules.tellNoise()) {
            data.add(new NoiseLevel(meter.noiseLevel));
        }
        ownData.forEach(item -> data.add(item.apply(meter.problem.dimension())));
        return data;
    }

    private static Outcome outcome(Object optimizer, Meter meter, Supplier<double[]> optimization) {
        double[] point;
        try {
            point = optimization.get();
        } catch (Meter.Ended ended) {
            return new Outcome(null, ended.termination);
        } catch (MathIllegalStateException refusal) {
            // Chorda's optimizers keep their result when they refuse to return an infeasible or unfinished one.
            Optional<Outcome> kept = ownAccount(optimizer);
            if (kept.isEmpty() && refusal.getSpecifier() != LocalizedCoreFormats.MAX_COUNT_EXCEEDED) {
                throw refusal;
            }
            return kept.orElse(new Outcome(null, RunRecord.BUDGET_SPENT));
        }
        if (point.length != meter.problem.dimension()) {
            throw new IllegalStateException("the solver returned a point of " + point.length + " variables");
        }
        String plain = meter.isSpent() ? RunRecord.BUDGET_SPENT : "converged";
        return new Outcome(
                point, ownAccount(optimizer).map(Outcome::termination).orElse(plain));
    }

    private static Optional<Outcome> ownAccount(Object optimizer) {
        if (!(optimizer instanceof ResultProvider provider)) {
            return Optional.empty();
        }
        try {
            Result result = provider.getResult();
            return Optional.of(new Outcome(
                    result.point(),
                    result.termination().name().toLowerCase(Locale.ROOT).replace('_', '-')));
        } catch (MathIllegalStateException none) {
            return Optional.empty();
        }
    }
}
