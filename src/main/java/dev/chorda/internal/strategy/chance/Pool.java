package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Matrices;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Fits quadratics to all the runs near a frame's centre. A run at the offset d with the seed s is taken to give
 *
 * <pre>y = m(d) + aₛ + bₛ·d + e,</pre>
 *
 * where m is the mean, aₛ and bₛ are a level and slopes that all runs of one seed share, and e is the run's own error,
 * which grows as |d|³ to allow for what no quadratic fits. So common seeds cancel, single runs are pooled, and exact
 * values are interpolated, by one generalized least-squares fit. The sizes of all these parts are those that make the
 * data likeliest (Rasmussen and Williams, 2006, section 5.4).
 */
final class Pool {
    /** The places of the sizes, each of which is a share of the values' spread. */
    static final int OWN = 0;

    static final int MISFIT = 1;
    static final int SQUARES = 2;
    static final int PRODUCTS = 3;
    static final int SEED_LEVEL = 4;
    static final int SEED_SLOPES = 5;

    /** The prior deviations of the constant and of a slope, which leave them free. */
    private static final double FREE = 5;

    /** The factor by which a size is tried, and the deviation of its logarithm about the first guess. */
    private static final double STRIDE = 2.5;

    /** Below this share the normal equations would lose every digit. */
    private static final double SMALLEST = 1e-5;

    /** In radii: about the width of a design. */
    private static final double NEAR = 2;

    /** In radii. Runs from further away would bend the fit by their number, however little each of them weighs. */
    private static final double REACH = 4;

    /** The most runs that a fit takes, that choose its sizes, and that count as those of one seed. */
    private static final int MOST_RUNS = 5000;

    private static final int MOST_TUNING = 400;
    private static final int MOST_OF_A_SEED = 60;

    /** A run with its offset, its terms and its distance. */
    private record Row(Trial trial, double[] offset, double[] terms, double length) {}

    private record Fit(double[][] factor, double[] whitened, double evidence) {
        double[] coefficients() {
            return Triangles.backward(factor, whitened);
        }
    }

    final Frame frame;

    /** The runs within about a design's width, or else the nearest. */
    final List<Trial> near;

    private final List<List<Row>> bySeed;
    private final int termCount;
    private final boolean isRandom;
    private final boolean sharesSeeds;

    Pool(Frame frame, List<Trial> trials, boolean isRandom) {
        this.frame = frame;
        this.isRandom = isRandom;
        termCount = frame.terms(new double[frame.size]).length;
        List<Row> all = trials.stream()
                .map(trial -> {
                    double[] offset = frame.offset(trial.x());
                    return new Row(trial, offset, frame.terms(offset), frame.length(offset));
                })
                .sorted(Comparator.comparingDouble(Row::length))
                .toList();
        near = within(all, NEAR, frame.size + 2).stream().map(Row::trial).toList();
        Map<Long, List<Row>> groups = new LinkedHashMap<>();
        for (Row row : within(all, REACH, 2 * frame.size + 3)) {
            int seed = row.trial().sample().seed();
            List<Row> group = groups.computeIfAbsent(seed == 0 ? -1L - groups.size() : seed, any -> new ArrayList<>());
            if (group.size() < Math.max(MOST_OF_A_SEED, 2 * frame.size)) {
                group.add(row);
            }
        }
        // The latest come first, since the nearest alone would show no curvature.
        bySeed = groups.values().stream()
                .sorted(Comparator.comparingLong(
                        group -> -group.get(0).trial().sample().number()))
                .toList();
        sharesSeeds = bySeed.stream().anyMatch(group -> group.size() > 1);
    }

    private static List<Row> within(List<Row> sorted, double length, int fewest) {
        long count = Math.max(
                fewest, sorted.stream().filter(row -> row.length() <= length).count());
        return sorted.subList(0, (int) Math.min(count, Math.min(MOST_RUNS, sorted.size())));
    }

    /** Returns the first guess at the sizes. */
    double[] usualSizes() {
        return new double[] {isRandom ? 0.3 : 1e-3, 0.03, 0.1, 0.05, 0.5, 0.2};
    }

    /** Fits a quantity. If it tunes, it overwrites the sizes with likelier ones. */
    Surface fit(ToDoubleFunction<Trial> quantity, double[] sizes, boolean tunes) {
        double[] values =
                near.stream().mapToDouble(quantity).filter(Double::isFinite).toArray();
        double[] all = bySeed.stream()
                .flatMap(List::stream)
                .map(Row::trial)
                .mapToDouble(quantity)
                .filter(Double::isFinite)
                .toArray();
        List<Link> links = Link.candidates(values, all, isRandom);
        if (!(links.get(0).spread() > 0)) {
            return new Surface(
                    frame, links.get(0), new double[termCount], Matrices.identity(termCount), sizes.clone(), false);
        }
        Link link =
                links.size() > 1 && evidence(links.get(1), quantity, sizes) > evidence(links.get(0), quantity, sizes)
                        ? links.get(1)
                        : links.get(0);
        ToDoubleFunction<Row> scaled = row -> link.scaled(quantity.applyAsDouble(row.trial()));
        if (tunes) {
            tune(scaled, sizes);
        }
        Fit fit = solve(scaled, sizes, MOST_RUNS);
        if (isRandom && link.sign() != 0) {
            // The mean of a logarithm is not the logarithm of the mean. A step of Fisher's scoring mends that.
            double[] rough = fit.coefficients();
            fit = solve(
                    row -> {
                        double fitted = Vectors.dot(rough, row.terms());
                        double mean = link.unscaled(fitted);
                        double y = quantity.applyAsDouble(row.trial());
                        return row.length() > NEAR ? link.scaled(y) : fitted + (y - mean) / link.slope(mean);
                    },
                    sizes,
                    MOST_RUNS);
        }
        return new Surface(frame, link, fit.coefficients(), fit.factor(), sizes.clone(), sharesSeeds);
    }

    /** Returns the logarithm of the density of the values themselves, by which two scales can be compared. */
    private double evidence(Link link, ToDoubleFunction<Trial> quantity, double[] sizes) {
        double evidence = solve(row -> link.scaled(quantity.applyAsDouble(row.trial())), sizes, MOST_TUNING)
                .evidence();
        for (int g = 0, taken = 0;
                g < bySeed.size() && taken < MOST_TUNING;
                taken += bySeed.get(g++).size()) {
            for (Row row : bySeed.get(g)) {
                evidence -= StrictMath.log(Math.abs(link.slope(quantity.applyAsDouble(row.trial()))));
            }
        }
        return evidence;
    }

    /** One sweep over the sizes, each of which moves for as long as that gains. */
    private void tune(ToDoubleFunction<Row> quantity, double[] sizes) {
        double best = solve(quantity, sizes, MOST_TUNING).evidence();
        for (int k = 0; k < (sharesSeeds ? sizes.length : SEED_LEVEL); k++) {
            double before = sizes[k];
            for (double factor = 1 / STRIDE; sizes[k] == before && factor <= 2 * STRIDE; factor *= STRIDE * STRIDE) {
                while (sizes[k] * factor >= SMALLEST) {
                    double[] tried = sizes.clone();
                    tried[k] *= factor;
                    double evidence = solve(quantity, tried, MOST_TUNING).evidence();
                    if (!(evidence > best)) {
                        break;
                    }
                    best = evidence;
                    sizes[k] = tried[k];
                }
            }
        }
    }

    /** Solves (ΦᵀC⁻¹Φ + Λ⁻¹)β = ΦᵀC⁻¹y, where the errors' covariance C has a block for each seed. */
    private Fit solve(ToDoubleFunction<Row> quantity, double[] sizes, int mostRuns) {
        double[][] normal = new double[termCount + 1][termCount + 1];
        double deviance = 0;
        for (int g = 0, taken = 0;
                g < bySeed.size() && taken < mostRuns;
                taken += bySeed.get(g++).size()) {
            deviance += addWhitened(bySeed.get(g), quantity, sizes, normal);
        }
        for (int t = 0; t < termCount; t++) {
            double prior = t <= frame.size
                    ? FREE
                    : t <= 2 * frame.size
                            ? sizes[SQUARES]
                            : t == 2 * frame.size + 1 ? frame.size * sizes[SQUARES] : sizes[PRODUCTS];
            normal[t][t] += 1 / (prior * prior);
            deviance += 2 * StrictMath.log(prior);
        }
        double[] usual = usualSizes();
        for (int k = 0; k < sizes.length; k++) {
            deviance += Vectors.square(StrictMath.log(sizes[k] / usual[k]) / STRIDE);
        }
        deviance += Triangles.factor(normal, termCount);
        double[] whitened = Triangles.forward(normal, Arrays.copyOf(normal[termCount], termCount));
        deviance += normal[termCount][termCount] - Vectors.dot(whitened, whitened);
        return new Fit(normal, whitened, -deviance / 2);
    }

    /** Adds one seed's runs to the normal equations, whose last row is that of the values. Returns ln det of its block. */
    private double addWhitened(List<Row> group, ToDoubleFunction<Row> quantity, double[] sizes, double[][] normal) {
        int count = group.size();
        double[][] block = new double[count][count];
        double[][] rows = new double[count][];
        for (int k = 0; k < count; k++) {
            Row row = group.get(k);
            double length = Math.max(row.length(), frame.blur);
            for (int l = 0; l <= k && sharesSeeds; l++) {
                block[k][l] = Vectors.square(sizes[SEED_LEVEL])
                        + Vectors.square(sizes[SEED_SLOPES])
                                * Vectors.dot(row.offset(), group.get(l).offset())
                                / frame.size;
            }
            block[k][k] += Vectors.square(sizes[OWN]) + Vectors.square(sizes[MISFIT] * length * length * length);
            rows[k] = Arrays.copyOf(row.terms(), termCount + 1);
            rows[k][termCount] = quantity.applyAsDouble(row);
            if (!Vectors.isFinite(rows[k])) { // An earlier run may not have kept this output.
                return 0;
            }
        }
        double logDeterminant = Triangles.factor(block, count);
        for (int k = 0; k < count; k++) {
            Vectors.scale(-1, rows[k]);
            Matrices.addCombination(block[k], rows, k, rows[k], termCount + 1);
            Vectors.scale(-1 / block[k][k], rows[k]);
            for (int t = 0; t <= termCount; t++) {
                Vectors.addScaled(rows[k][t], rows[k], normal[t], t + 1);
            }
        }
        return logDeterminant;
    }
}
