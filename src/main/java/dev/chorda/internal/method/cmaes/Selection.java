package dev.chorda.internal.method.cmaes;

import dev.chorda.internal.evaluation.Dispatch;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Draws and ranks the generations of one evolution, and keeps its best sample. A generation is one batch, unless a
 * {@link RankingModel} ranks it: then its most promising members are evaluated, in growing batches, only until the
 * model agrees with the function (Hansen, 2019, Algorithm 1).
 */
final class Selection {
    /** While failures leave too few parents, the failed members are drawn again, up to this many draws in all. */
    private static final int MAX_DRAWS = 4;

    /** Hansen's threshold for Kendall's τ. */
    private static final double AGREEMENT = 0.85;

    /** τ is taken over at least this many evaluations, since fewer agree by chance. */
    private static final int FEWEST_COMPARED = 15;

    /** τ costs the square of its count, and is sharp enough with this many. */
    private static final int MOST_COMPARED = 200;

    /** The first batch of a generation has one more evaluation for each this many members. */
    private static final int MEMBERS_PER_FIRST_EVALUATION = 50;

    private final Context context;
    private final Distribution distribution;
    private final Domain domain;
    private final Lagrangian lagrangian;
    private final int leastBatch;
    private final @Nullable RankingModel model;

    /** For each member, the objective and then the constraints; null if it failed or was not evaluated. */
    private double[] @Nullable [] results = {};

    private final @Nullable Pipeline pipeline;
    private int nextMember;
    private double @Nullable [] suggestion;
    private Sample best;
    private double bestShortfall = Double.POSITIVE_INFINITY;

    Selection(Context context, Distribution distribution, Domain domain, int modelBatch) {
        this.context = context;
        this.distribution = distribution;
        this.domain = domain;
        int n = context.dimension();
        lagrangian = new Lagrangian(context.ranking(), n);
        leastBatch = modelBatch;
        int population = distribution.rates().population;
        model = 0 < modelBatch && modelBatch < population && n <= RankingModel.LARGEST
                ? new RankingModel(n, population, lagrangian)
                : null;
        Dispatch busy = context.evaluator().dispatch();
        pipeline = busy == null || busy.workers() == 1 ? null : new Pipeline(context, busy, distribution, domain);
        best = Sample.unevaluated(domain.folded(distribution.mean()));
    }

    /** Returns the sample that ranks first; until there is one, the first mean. */
    Sample best() {
        return best;
    }

    boolean hasFeasible() {
        return bestShortfall == 0;
    }

    /** Takes whether a model may stand in for the function. */
    Population next(boolean mayPredict) {
        int size = distribution.rates().population;
        results = new double[size][];
        int[] open = IntStream.range(0, size).toArray();
        distribution.sample(open, context.random());
        if (suggestion != null) {
            distribution.inject(0, suggestion);
            suggestion = null;
        }
        if (pipeline != null) {
            return asTheyCome(pipeline, mayPredict ? model : null);
        }
        double[] predicted = model != null && mayPredict ? predict(model) : null;
        if (predicted == null && (model == null || !mayPredict)) {
            evaluate(open);
        }
        for (int draws = 1; predicted == null && draws < MAX_DRAWS; draws++) {
            open = IntStream.of(open).filter(k -> results[k] == null).toArray();
            if (2 * open.length >= size) {
                distribution.sample(open, context.random());
                evaluate(open);
            }
        }
        return Population.of(predicted != null ? predicted : Vectors.of(size, this::merit));
    }

    /** Takes results until the model has earned trust on them, or until they are a whole generation. */
    private Population asTheyCome(Pipeline workers, @Nullable RankingModel ranker) {
        int size = results.length;
        double[] centre = domain.folded(distribution.mean());
        UnaryOperator<double[]> frame = point -> distribution.whitened(Vectors.plus(point, -1, centre));
        int[] order = IntStream.range(0, size).toArray();
        if (ranker != null && ranker.fit(frame)) {
            order = Population.sorted(IntStream.of(order), Vectors.of(size, k -> ranker.merit(point(k))));
        }
        int[] members = order;
        nextMember = 0;
        List<Pipeline.Member> arrived = new ArrayList<>();
        for (int k = 0, trial = 1 + size / MEMBERS_PER_FIRST_EVALUATION; k < size; k++) {
            Pipeline.Member member = workers.next(() -> draw(members));
            results[k] = member == null ? null : take(workers.resultOf(member));
            arrived.add(member);
            if (ranker != null && k + 1 == trial && results[k] != null) {
                if (ranker.fit(frame)
                        && ranker.agreement((int) Vectors.clamp(trial, FEWEST_COMPARED, MOST_COMPARED)) >= AGREEMENT) {
                    suggest(ranker, centre);
                    return Population.of(Vectors.of(size, j -> ranker.merit(point(j))));
                }
                trial += (trial + 1) / 2;
            }
        }
        if (ranker != null && ranker.fit(frame)) {
            suggest(ranker, centre);
        }
        lagrangian.calibrate(Arrays.stream(results).filter(Objects::nonNull).toList());
        for (int k = 0; k < size; k++) {
            Pipeline.Member member = arrived.get(k);
            if (member != null) {
                distribution.inject(k, member.drawn());
            }
        }
        return Population.of(Vectors.of(size, this::merit));
    }

    /** Returns the next of the generation's members, and draws them all anew once each has been given out. */
    private int draw(int[] members) {
        if (nextMember == members.length) {
            distribution.sample(members, context.random());
            nextMember = 0;
        }
        return members[nextMember++];
    }

    private double merit(int member) {
        double[] values = results[member];
        return values == null ? Double.NaN : lagrangian.merit(values);
    }

    /** Returns the model's merits if it has earned trust, or else null, with every member evaluated. */
    private double @Nullable [] predict(RankingModel ranker) {
        int size = results.length;
        double[][] points = new double[size][];
        Arrays.setAll(points, this::point);
        double[] centre = domain.folded(distribution.mean());
        UnaryOperator<double[]> frame = point -> distribution.whitened(Vectors.plus(point, -1, centre));
        int[] open = IntStream.range(0, size).toArray();
        boolean fitted = ranker.fit(frame);
        for (int batch = 1 + size / MEMBERS_PER_FIRST_EVALUATION; fitted; batch = (size - open.length + 1) / 2) {
            open = Population.sorted(IntStream.of(open), Vectors.of(size, k -> ranker.merit(points[k])));
            int[] promising = Arrays.copyOf(open, Math.min(open.length, Math.max(batch, leastBatch)));
            open = Arrays.copyOfRange(open, promising.length, open.length);
            evaluate(promising);
            // A model knows nothing of where the function fails.
            fitted = open.length > 0 && IntStream.of(promising).allMatch(k -> results[k] != null) && ranker.fit(frame);
            int compared = (int) Vectors.clamp(size - open.length, FEWEST_COMPARED, MOST_COMPARED);
            if (fitted && ranker.agreement(compared) >= AGREEMENT) {
                suggest(ranker, centre);
                return Vectors.of(size, k -> ranker.merit(points[k]));
            }
        }
        evaluate(open);
        if (ranker.fit(frame)) {
            suggest(ranker, centre);
        }
        return null;
    }

    /** Has the next generation try the model's minimizer. */
    private void suggest(RankingModel ranker, double[] centre) {
        double[] minimizer = context.isConstrained() ? null : ranker.minimizer();
        if (minimizer != null) {
            double[] point = Vectors.plus(centre, 1, distribution.coloured(minimizer));
            context.space().clamp(point);
            suggestion = domain.unfold(point);
        }
    }

    /** Returns a member as the function sees it. */
    private double[] point(int member) {
        double[] point = new double[context.dimension()];
        distribution.point(member, point);
        return domain.folded(point);
    }

    private void evaluate(int[] members) {
        int[] admitted = context.constraints().isStrict()
                ? IntStream.of(members)
                        .filter(k -> context.constraints().admits(point(k)))
                        .toArray()
                : members;
        context.evaluator()
                .evaluate(
                        admitted.length,
                        (k, point) -> {
                            distribution.point(admitted[k], point);
                            domain.fold(point);
                        },
                        (k, value, responses) -> take(admitted[k], value, responses));
        if (context.isConstrained()) {
            lagrangian.calibrate(Arrays.stream(results).filter(Objects::nonNull).toList());
        }
    }

    private void take(int member, double value, double[] responses) {
        if (model == null && !context.isConstrained() && value >= best.value()) {
            results[member] = new double[] {value}; // Most members need no copy of their point.
        } else if (!Double.isNaN(value)) {
            results[member] = take(new Sample(context.evaluator().count(), point(member), value, responses));
        }
    }

    private double @Nullable [] take(Sample sample) {
        Ranking ranking = context.ranking();
        double[] constraints = ranking.values(sample);
        if (sample.failed() || !Vectors.isFinite(constraints)) {
            return null;
        }
        double shortfall = ranking.shortfall(constraints);
        if (best.failed() || Ranking.isAhead(shortfall, sample.value(), bestShortfall, best.value())) {
            best = sample;
            bestShortfall = shortfall;
        }
        double[] values = Vectors.join(new double[] {sample.value()}, constraints);
        if (model != null) {
            model.add(sample.point(), values);
        }
        return values;
    }

    /** Under constraints, evaluates the new mean and adapts the Lagrangian to it. */
    void followMean() {
        if (context.isConstrained()) {
            double[] mean = domain.folded(distribution.mean());
            double[] values = context.constraints().admits(mean)
                    ? take(context.evaluator().evaluate(mean))
                    : null;
            if (values != null) {
                lagrangian.adapt(values);
            }
        }
    }
}
