package dev.chorda.internal.surrogate.separable;

import dev.chorda.internal.Checks;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.surrogate.Axis;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A model of each function near a centre, fitted when it is first asked for. It passes through the latest sweep, and
 * the steps choose its form and mend it. A fit costs in proportion to the variables that the function depends on.
 */
public final class SeparableModels {
    /** A function of more variables than this is taken to be a sum over parts, and one of fewer to be a product. */
    private static final int FEW = 4;

    /** In the logarithm of the likelihood: what the data must show to overrule the first guess of a form. */
    private static final double EVIDENCE = 1.5;

    /** For each point: a surprise below this is as good as none. */
    private static final double UNSURPRISING = 1e-4;

    private final Layout layout;
    private final Sweep sweep;
    private final Observation centre;
    private final List<Observation> steps;
    private final Coupling coupling;
    private final Powers atEnds;
    private final Powers atCentre;
    private final List<Powers> atSteps;
    private final @Nullable Exponents[] earlierForms;
    private final @Nullable SeparableModel[] models;

    /**
     * Takes the evaluations that mend the models.
     *
     * @param earlier the last fit, whose forms say how steep each function is away from the anchor; null for none
     */
    public SeparableModels(
            Layout layout,
            Sweep sweep,
            Observation centre,
            List<Observation> recent,
            Coupling coupling,
            @Nullable SeparableModels earlier) {
        this.layout = layout;
        this.sweep = sweep;
        this.centre = centre;
        this.coupling = coupling;
        steps = recent.stream()
                .filter(step -> step.sample().number() != centre.sample().number())
                .toList();
        atEnds = new Powers(layout.axes(), sweep.lengths());
        atCentre = powers(centre.place());
        atSteps = steps.stream().map(step -> powers(step.place())).toList();
        models = new SeparableModel[sweep.rows().size()];
        earlierForms = new Exponents[models.length];
        for (int j = 0; earlier != null && j < models.length; j++) {
            SeparableModel model = earlier.models[j];
            earlierForms[j] = model == null ? earlier.earlierForms[j] : model.form();
        }
    }

    public Sweep sweep() {
        return sweep;
    }

    public Observation centre() {
        return centre;
    }

    public Coupling coupling() {
        return coupling;
    }

    public Powers powers(double[] place) {
        return new Powers(layout.axes(), Vectors.plus(place, -1, sweep.anchor().place()));
    }

    /** Returns the change of a function near the centre if every variable moved a unit in the worse direction. */
    public double steepness(int function) {
        return Vectors.sum(Arrays.stream(slopes(function)).map(Math::abs).toArray());
    }

    /** Returns a function's slopes at the centre before any mending, by the entries of its row. That takes no fit. */
    public double[] slopes(int function) {
        PowerSum sum = likelySum(function);
        return Vectors.of(sum.columns.length, e -> sum.slope(e, atCentre));
    }

    public boolean hasFitted(int function) {
        return models[function] != null;
    }

    public SeparableModel of(int function) {
        SeparableModel model = models[function];
        if (model == null) {
            model = fit(function);
            models[function] = model;
        }
        return model;
    }

    private SeparableModel fit(int function) {
        PowerSum best = likelySum(function);
        int count = best.columns.length;
        Mending.Patch patch = new Mending.Patch(new double[count], new double[count], 0);
        if (count > 0 && !steps.isEmpty()) {

            Mending mending = new Mending(sweep, function, slopes(function), atCentre, atSteps);
            boolean hasLogarithm = hasLogarithm(function);
            Exponents guess = guess(function, hasLogarithm);
            double least = Double.POSITIVE_INFINITY;
            for (Exponents form : Exponents.ALL) {
                if (hasLogarithm || !form.logarithmic()) {
                    PowerSum sum = sum(form, function);
                    // The scale of the kernel is not known, so the likelihood is taken at its best one.
                    double surprise = mending.surprise(misses(sum, function)) + UNSURPRISING * steps.size();
                    double doubt = steps.size() * StrictMath.log(surprise) / 2 + (form.equals(guess) ? 0 : EVIDENCE);
                    best = doubt < least ? sum : best;
                    least = doubt < least ? doubt : least;
                }
            }
            patch = mending.patch(misses(best, function));
        }
        return new SeparableModel(best, patch, sweep.lengths(), atCentre, centre.values()[function]);
    }

    private PowerSum sum(Exponents form, int function) {
        return new PowerSum(form, sweep, function, atEnds, centre.values()[function]);
    }

    private PowerSum likelySum(int function) {
        Exponents earlier = earlierForms[function];
        boolean hasLogarithm = hasLogarithm(function);
        return sum(
                earlier == null || (earlier.logarithmic() && !hasLogarithm) ? guess(function, hasLogarithm) : earlier,
                function);
    }

    /** Returns what a sum misses at each step, less what it misses at the centre. */
    private double[] misses(PowerSum sum, int function) {
        double miss = miss(sum, function, centre, atCentre);
        return Vectors.of(steps.size(), k -> miss(sum, function, steps.get(k), atSteps.get(k)) - miss);
    }

    private double miss(PowerSum sum, int function, Observation point, Powers at) {
        double coupled = layout.isGoal(function) ? coupling.value(at.offsets) : 0;
        return sum.gauge.of(point.values()[function]) - sum.value(at) - coupled;
    }

    /** A limited function has one if it has kept its sign, and the limit that it is nearer to has that sign too. */
    private boolean hasLogarithm(int function) {
        double value = centre.values()[function];
        double anchor = sweep.anchor().values()[function];
        boolean isOneSign =
                !layout.isGoal(function) && value * anchor > 0 && value * layout.farLimit(function, value) > 0;
        for (double change : sweep.rows().get(function).changes()) {
            isOneSign &= value * (anchor + change) > 0;
        }
        for (Observation step : steps) {
            isOneSign &= value * step.values()[function] > 0;
        }
        return isOneSign;
    }

    /** Before any step, a function's degree in the variables says how curved it is. The guess errs on the safe side. */
    private Exponents guess(int function, boolean hasLogarithm) {
        Sweep.Row row = sweep.rows().get(function);
        double degree = 0;
        boolean isOfPowers = true;
        for (int e = 0; e < row.columns().length; e++) {
            Axis axis = layout.axes().get(row.columns()[e]);
            isOfPowers &= axis.shape() == Axis.Shape.LOGARITHMIC;
            degree += Math.abs(row.changes()[e] / sweep.lengths()[row.columns()[e]]) / axis.unit();
        }
        int side = layout.side(function);
        if ((layout.isCheap(function) && !layout.isGoal(function)) || !isOfPowers) {
            return Exponents.LINEAR;
        }
        if (hasLogarithm && row.columns().length <= FEW) {
            return Exponents.POWER_LAW;
        }
        double size = Math.max(Math.abs(sweep.anchor().values()[function]), degree / Powers.HIGHEST);
        return side == 0 || degree == 0
                ? Exponents.LINEAR
                : Exponents.bounding(layout.hasZeroLimit(function) ? 1 : degree / size, side);
    }

    /** Refuses a problem whose sweeps and subproblems cannot fit in memory. */
    public static void checkSize(String name, Context context) {
        int n = context.dimension();
        Checks.fitsInMemory(
                name, n, 12.0 * n * n + 25.0 * n * (context.ranking().count() + 1), "fd-sqp");
    }
}
