package dev.chorda.internal.diagnosis;

import dev.chorda.internal.method.Condition;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.numerics.linalg.RandomSource;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.CheapConstraints;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Ends a stage that takes the functions to be smooth at a kink, along which it would creep for thousands
 * of evaluations. Each time the cost has doubled it looks along a line through the answer, as long as the answer's last
 * moves. Halving an interval divides the second difference by four on a smooth function, by two at a kink, and not at
 * all in noise.
 */
public final class KinkWatch implements Checkup {
    /** Beyond this size the bundle method, which takes a kink on, is too slow. */
    private static final int MAX_VARIABLES = 200;

    /** Holds where cutting planes can go on from a kink. */
    public static final Condition PAYS = (context, from) -> context.dimension() <= MAX_VARIABLES
            && !from.noise().isRandom()
            && context.space().hasContinuous();

    /** By then a line costs a few percent of the run. */
    public static final int FIRST_LOOK = 16;

    private static final int HALVINGS = 7;

    /** Between the ratios 1/4 and 1/2 of second differences, with room for where in an interval a kink may lie. */
    private static final double SMOOTH_FALL = 0.3;

    private static final double NOISY_FALL = 0.7;

    /** Of the second difference: higher ones below this show a parabola at once. */
    private static final double PARABOLIC = 0.02;

    /** In roundings of the value: a second difference that tells nothing. */
    private static final double FAINT = 1e4;

    private final Context context;
    private final Handover from;
    private final int firstLook;
    private final long begun;
    private final RandomSource random = new RandomSource(0);
    private long gradients = 2;
    private double[] last;
    private double stride;

    /** Takes when the first line is paid for, in gradients. Lines of the cheap constraints are free, and come at once. */
    public KinkWatch(Context context, Handover from, int firstLook) {
        this.firstLook = firstLook;
        this.context = context;
        this.from = from;
        begun = context.evaluator().count();
        last = from.centre().point();
    }

    @Override
    public @Nullable Verdict afterIteration() {
        Sample answer = context.leader();
        double move = Math.sqrt(Vectors.squaredDistance(answer.point(), last));
        stride = move > 0 ? Math.max(move, stride / 2) : stride;
        last = answer.point();
        if (context.evaluator().count() - begun >= gradients * (last.length + 1)
                && !answer.failed()
                && !from.noise().isPresent()) {
            if (findsKink(answer)) {
                return new Verdict(from.at(context.leader()).ending(Ending.KINK, Outcome.KINK));
            }
            gradients *= 2;
        }
        return null;
    }

    private boolean findsKink(Sample answer) {
        double[] direction = random.direction(last.length);
        Space space = context.space();
        Arrays.setAll(
                direction,
                i -> Math.min(last[i] - space.lower()[i], space.upper()[i] - last[i]) > stride * Math.abs(direction[i])
                        ? stride * direction[i]
                        : 0);
        CheapConstraints cheap = context.constraints();
        if (hasKink(t -> cheap.values(Vectors.plus(last, t, direction)), cheap.lower(), cheap.upper())) {
            return true;
        }
        OutputMap outputs = context.outputs();
        double[] level = {answer.value()};
        return gradients >= firstLook
                && hasKink(
                        t -> {
                            double[] point = Vectors.plus(last, t, direction);
                            Sample sample = t == 0
                                    ? answer
                                    : cheap.admits(point)
                                            ? context.evaluator().evaluate(point)
                                            : Sample.unevaluated(point);
                            return sample.failed()
                                    ? Vectors.filled(1 + outputs.constraintCount(), Double.NaN)
                                    : outputs.valueAndConstraints(sample.responses());
                        },
                        Vectors.join(level, outputs.lower()),
                        Vectors.join(level, outputs.upper()));
    }

    /** Tests, on [-1, 1], the function that is least like a parabola among those that come near a limit there. */
    static boolean hasKink(DoubleFunction<double[]> functions, double[] lower, double[] upper) {
        Map<Double, double[]> known = new HashMap<>();
        DoubleFunction<double[]> line = t -> known.computeIfAbsent(t, functions::apply);
        double[] departures = Vectors.of(lower.length, k -> {
            double value = line.apply(0)[k];
            double change = Math.max(Math.abs(line.apply(1)[k] - value), Math.abs(line.apply(-1)[k] - value));
            double bend = bend(line, k, 0, 1);
            if (Math.min(value - lower[k], upper[k] - value) > change
                    || !(bend > FAINT * Math.ulp(Math.abs(value) + change))) {
                return 0;
            }
            double departure = Math.max(
                            Math.abs(4 * bend(line, k, 0, 0.5) - bend),
                            2 * Math.abs(bend(line, k, 0.5, 0.5) - bend(line, k, -0.5, 0.5)))
                    / bend;
            return departure > PARABOLIC ? departure : 0;
        });
        if (Vectors.maxNorm(departures) == 0) {
            return false;
        }
        int k = Vectors.indexOfLargest(departures);
        double middle = 0;
        double half = 1;
        double first = 0;
        int falls = 0;
        for (int halving = 0; halving < HALVINGS && falls < 2; halving++) {
            double before = bend(line, k, middle, half);
            double width = half / 2;
            middle = Stream.of(middle, middle - width, middle + width)
                    .max(Comparator.comparingDouble(t -> bend(line, k, t, width)))
                    .orElseThrow();
            half = width;
            first = halving == 0 ? bend(line, k, middle, half) : first;
            falls = bend(line, k, middle, half) < SMOOTH_FALL * before ? falls + 1 : 0;
        }
        double fall = StrictMath.pow(bend(line, k, middle, half) / first, 1.0 / (HALVINGS - 1));
        return falls < 2 && SMOOTH_FALL < fall && fall < NOISY_FALL;
    }

    private static double bend(DoubleFunction<double[]> line, int k, double middle, double half) {
        return Math.abs(line.apply(middle - half)[k] - 2 * line.apply(middle)[k] + line.apply(middle + half)[k]);
    }
}
