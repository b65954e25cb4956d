package dev.chorda.internal.surrogate;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.DenseQuadratic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A quadratic model of each output near a centre, fitted when it is first asked for. The data choose its form: of the
 * variables or their logarithms, for the output or its logarithm, and under which prior. The form with the least
 * leave-one-out error near the centre wins.
 */
public final class OutputModels {
    /** From nearly linear to strongly curved, each without and with noise. */
    private static final List<Posterior.Prior> PRIORS = List.of(
            new Posterior.Prior(0.03, 1e-3, 1e-6),
            new Posterior.Prior(1e-3, 1e-4, 1e-6),
            new Posterior.Prior(0.03, 1e-2, 1e-6),
            new Posterior.Prior(0.2, 1e-2, 1e-6),
            new Posterior.Prior(0.3, 0.1, 1e-6),
            new Posterior.Prior(1, 1e-4, 1e-6),
            new Posterior.Prior(1e-3, 1e-4, 0.03),
            new Posterior.Prior(0.03, 1e-3, 0.03),
            new Posterior.Prior(0.2, 1e-2, 0.03),
            new Posterior.Prior(0.1, 0.03, 0.3));

    private static final int FORMS = 2 * PRIORS.size();

    /** Multiplications that the choice of forms may take in one fit. Beyond that, the forms take turns to be tried. */
    private static final double EFFORT = 1e8;

    /**
     * Among more points than this, one more seldom changes the best form, so a third of the forms are tried in each
     * fit.
     */
    private static final int MANY = 40;

    /** Beyond this a model of a logarithm would overflow, and is far outside its data anyway. */
    private static final double LARGEST_EXPONENT = 50;

    /** What one fit leaves to the next: the form that each output took. */
    public static final class Memory {
        private final Map<Integer, Integer> forms = new HashMap<>();
        private int turn;
    }

    /**
     * The model of one output: base + m(d), or base · exp(m(d)).
     *
     * @param error the typical error of a prediction near the centre
     * @param luck by how much the centre's own value exceeds the fit there
     */
    record Model(int features, boolean logarithmic, double base, DenseQuadratic change, double error, double luck) {
        double value(double[] d) {
            double m = change.change(d);
            return logarithmic
                    ? base * StrictMath.exp(Vectors.clamp(m, -LARGEST_EXPONENT, LARGEST_EXPONENT))
                    : base + m;
        }
    }

    private record Candidate(int form, boolean logarithmic, double[] coefficients, double error) {}

    private final List<Site> sites;
    private final Memory memory;
    private final boolean smooths;
    private final Features[] features;
    private final Posterior.Products[] products;
    private final @Nullable Posterior[] posteriors = new Posterior[FORMS];
    private final double[] nearness;
    private final int[] challengers;
    private final @Nullable Model[] models;

    /**
     * Takes the centre first among the sites.
     *
     * @param smooths whether a model may miss the centre's own value, as it should under noise
     */
    OutputModels(Cloud cloud, List<Site> sites, double radius, Memory memory, boolean smooths) {
        this.sites = sites;
        this.memory = memory;
        this.smooths = smooths;
        Features inLogarithms = new Features(cloud, sites, radius, true);
        features = inLogarithms.hasLogarithms()
                ? new Features[] {inLogarithms, new Features(cloud, sites, radius, false)}
                : new Features[] {inLogarithms};
        products = Arrays.stream(features)
                .map(each -> Posterior.Products.of(each.data))
                .toArray(Posterior.Products[]::new);
        models = new Model[sites.get(0).sample.outputs().length];
        nearness = Vectors.of(sites.size(), k -> {
            double spread = 1 + Vectors.square(cloud.distance(sites.get(0), sites.get(k)) / radius);
            return 1 / (spread * Math.sqrt(spread));
        });
        Vectors.scale(1 / Vectors.sum(nearness), nearness);
        int forms = features.length * PRIORS.size();
        double cost = Vectors.square(sites.size()) * (sites.size() / 2.0 + 4.0 * models.length);
        // While every point is needed to fix the slopes, none can be left out to judge a form.
        int count = sites.size() <= cloud.dimension() + 2
                ? 0
                : (int) Vectors.clamp(EFFORT / cost, 1, sites.size() > MANY ? Math.min(forms, 7) : forms);
        challengers =
                IntStream.range(0, count).map(k -> (memory.turn + k) % forms).toArray();
        memory.turn = (memory.turn + count) % forms;
    }

    /** Returns the typical error in predicting an output near the centre. */
    public double error(int output) {
        return model(output).error();
    }

    Model model(int output) {
        Model model = models[output];
        if (model == null) {
            model = fit(output);
            models[output] = model;
        }
        return model;
    }

    private Model fit(int output) {
        double base = sites.get(0).sample.outputs()[output];
        // An earlier run may not have kept this output. It is then taken to be as at the centre.
        double[] changes = Vectors.of(sites.size(), k -> {
            double change = sites.get(k).sample.outputs()[output] - base;
            return Double.isFinite(change) ? change : 0;
        });
        double[] ratios = Vectors.of(changes.length, k -> StrictMath.log1p(changes[k] / base));
        boolean oneSign = Vectors.isFinite(ratios);
        int last = memory.forms.getOrDefault(output, 0) % (features.length * PRIORS.size());
        boolean powerLaw = oneSign && features.length > 1;
        Candidate best = candidate(last, powerLaw, powerLaw ? ratios : changes, base);
        for (int form : challengers.length == 0
                ? challengers
                : IntStream.concat(IntStream.of(last), Arrays.stream(challengers))
                        .distinct()
                        .toArray()) {
            best = better(best, candidate(form, false, changes, base));
            best = oneSign ? better(best, candidate(form, true, ratios, base)) : best;
        }
        memory.forms.put(output, best.form());
        Posterior posterior = posterior(best.form());
        double luck = -posterior.constant(best.coefficients()) * (best.logarithmic() ? base : 1);
        return new Model(
                best.form() / PRIORS.size(),
                best.logarithmic(),
                smooths ? base - luck : base,
                posterior.mean(best.coefficients()),
                best.error(),
                luck);
    }

    private static Candidate better(Candidate holder, Candidate challenger) {
        return challenger.error() < holder.error() ? challenger : holder;
    }

    private Candidate candidate(int form, boolean logarithmic, double[] values, double base) {
        Posterior posterior = posterior(form);
        double[] coefficients = posterior.coefficients(values);
        double variance = 0;
        for (int k = 0; k < values.length; k++) {
            variance += nearness[k] * Vectors.square(posterior.errorLeavingOut(k, coefficients));
        }
        return new Candidate(form, logarithmic, coefficients, Math.sqrt(variance) * (logarithmic ? Math.abs(base) : 1));
    }

    private Posterior posterior(int form) {
        Posterior posterior = posteriors[form];
        if (posterior == null) {
            posterior = new Posterior(products[form / PRIORS.size()], PRIORS.get(form % PRIORS.size()));
            posteriors[form] = posterior;
        }
        return posterior;
    }

    /** The models at one point. */
    final class At {
        private final double[] x;
        private final double[][] arguments;

        At(double[] x) {
            this.x = x;
            arguments = Arrays.stream(features).map(each -> each.at(x)).toArray(double[][]::new);
        }

        double value(int output) {
            Model model = model(output);
            return model.value(arguments[model.features()]);
        }

        /** Returns the gradient in the user's units, given the value. */
        double[] gradient(int output, double value) {
            Model model = model(output);
            double[] byFeatures = model.change().gradientAt(arguments[model.features()], 1);
            double[] gradient = features[model.features()].slopes(x);
            for (int i = 0; i < gradient.length; i++) {
                gradient[i] *= byFeatures[i] * (model.logarithmic() ? value : 1);
            }
            return gradient;
        }
    }
}
