package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.diagnosis.KinkWatch;
import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.bundle.BundleMethod;
import dev.chorda.internal.method.cmaes.Cma;
import dev.chorda.internal.method.cmaes.CmaSettings;
import dev.chorda.internal.method.fdsqp.DifferenceSqp;
import dev.chorda.internal.method.lbfgs.Lbfgs;
import dev.chorda.internal.method.lbfgs.LbfgsSettings;
import dev.chorda.internal.method.modelsqp.ModelSqpMethod;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Ending;
import dev.chorda.spi.NlpSolver;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sequential programming on models of every output, for an expensive simulation whose outputs are limited. It takes one
 * evaluation a step and no small differences, so printed digits, mesh noise and crashes cost it little. It needs no
 * scaling. It keeps the cheap constraints and the formulas over outputs whole, takes discrete variables, and uses all the
 * evaluations of a journal's earlier runs. It leaves the last digits of exact outputs to {@link FdSqp}, and a
 * hidden maximum to a bundle method.
 *
 * <pre>{@code
 * Problem problem = Problem.builder()
 *         .simulation(x -> massAndStress(x), new double[] {0}, new double[] {250e6})
 *         .bounds(new double[] {0.001, 0.5}, new double[] {0.02, 3})
 *         .build();
 * Result result = ModelSqp.builder().build().minimize(problem);
 * }</pre>
 */
public final class ModelSqp extends Solver {
    private final ModelSqpMethod method;

    private ModelSqp(ModelSqpMethod method) {
        this.method = method;
    }

    /** Returns a builder that holds the recommended defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "model-sqp";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    Plan plan() {
        Condition smooth = (context, from) ->
                !context.space().hasDiscrete() && !context.outputs().hasKinks();
        return Plan.of(method)
                .after(
                        Ending.DESCENT,
                        smooth.and((context, from) -> !context.isConstrained()),
                        new Lbfgs(LbfgsSettings.DEFAULTS, false),
                        "differences go further than models")
                .watchingForKinks()
                .after(Ending.DESCENT, smooth, DifferenceSqp.DEFAULT, "differences go further than models")
                .watchingForKinks()
                .after(Ending.KINK, KinkWatch.PAYS, new BundleMethod(false), "an output has a kink")
                .after(
                        Ending.KINK,
                        (context, from) -> from.noise().isRandom(),
                        new Cma(CmaSettings.DEFAULTS.withRestarts(0)),
                        "a noisy output has a kink");
    }

    /** Collects the settings of a {@link ModelSqp}. */
    public static final class Builder {
        private @Nullable NlpSolver subproblemSolver;
        private int batchSize = 1;

        private Builder() {}

        /**
         * Gives the subproblems to another solver. An answer that fails the method's checks is solved again by its own.
         * The models are then quadratic at any size, which suits up to about 50 variables.
         */
        public Builder subproblemSolver(NlpSolver solver) {
            this.subproblemSolver = Objects.requireNonNull(solver, "the subproblem solver is null");
            return this;
        }

        /** Evaluates this many points at a time: steps of several lengths, and points that sharpen the next models. */
        public Builder batchSize(int size) {
            Checks.atLeastOne("the batch size", size);
            this.batchSize = size;
            return this;
        }

        /** Returns the solver. */
        public ModelSqp build() {
            return new ModelSqp(new ModelSqpMethod(batchSize, subproblemSolver, false));
        }
    }
}
