package dev.chorda;

import dev.chorda.internal.method.bayes.Variation;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.surrogate.process.Belief;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * How much of a quantity's variation over the whole box each variable explains, and how the quantity changes with each on
 * average. It comes from a Gaussian process through evaluations that have been made already, and evaluates nothing. Every
 * value between a variable's bounds counts alike, in logarithms on a log scale, and constraints play no part. It is
 * immutable.
 *
 * <pre>{@code
 * Sensitivity.of(problem, evaluations, Evaluation::value).ifPresent(found -> System.out.println(found.share(0)));
 * }</pre>
 */
public final class Sensitivity {
    private final double explained;
    private final List<Variable> variables;
    private final List<Variation.Effect> effects;

    private Sensitivity(Space space, Variation variation) {
        explained = variation.explained();
        variables = space.variables();
        effects = new ArrayList<>(
                Collections.nCopies(variables.size(), new Variation.Effect(0, 0, new double[0], List.of())));
        for (int i = 0; i < space.dimension(); i++) {
            effects.set(space.variable(i).index(), variation.effect(i));
        }
    }

    /**
     * Returns the sensitivity of a quantity, such as {@code Evaluation::value}, if the evaluations support one. They do if
     * they spread over the box, at most a quarter of them fail, and the process predicts 85% of the variation when each is
     * left out in turn. It takes up to 30 variables that are not fixed, each with two bounds.
     */
    public static Optional<Sensitivity> of(
            Problem problem, List<Evaluation> evaluations, ToDoubleFunction<Evaluation> quantity) {
        Space space = new Space(problem.variables);
        List<double[]> points = new ArrayList<>();
        DoubleStream.Builder values = DoubleStream.builder();
        for (Evaluation evaluation : evaluations) {
            double[] point = space.fromUser(evaluation.point());
            if (point != null && space.contains(point)) {
                points.add(point);
                values.add(evaluation.failed() ? Double.NaN : quantity.applyAsDouble(evaluation));
            }
        }
        return Variation.of(space, points, values.build().toArray())
                .map(variation -> new Sensitivity(space, variation));
    }

    /** Returns the share of the variation that the process predicts at evaluations that it has not seen. */
    public double explained() {
        return explained;
    }

    /** Returns the share of the variance that a variable explains by itself: Sobol's index of first order. */
    public double share(int variable) {
        return effects.get(variable).alone();
    }

    /** Returns its share with all its interactions: Sobol's total index. Near 0, the variable hardly matters. */
    public double totalShare(int variable) {
        return effects.get(variable).inAll();
    }

    /** Returns the values of a variable at which its main effect is given, in order; none if it is fixed. */
    public double[] levels(int variable) {
        return Arrays.stream(effects.get(variable).levels())
                .map(variables.get(variable)::toUser)
                .toArray();
    }

    /** Returns the quantity at each of the {@link #levels}, averaged over all the other variables. */
    public double[] mainEffect(int variable) {
        return effects.get(variable).averages().stream()
                .mapToDouble(Belief::mean)
                .toArray();
    }

    /** Returns the standard error of each entry of the {@link #mainEffect}. */
    public double[] mainEffectErrors(int variable) {
        return effects.get(variable).averages().stream()
                .mapToDouble(Belief::deviation)
                .toArray();
    }
}
