package dev.chorda.internal.diagnosis;

import dev.chorda.internal.diagnosis.noise.Kinks;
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
import org.jspecify.annotations.Nullable;

/**
 * Ends a stage that takes the functions to be smooth at a kink, along which it would creep for thousands
 * of evaluations. Each time the cost has doubled it looks along a line through the answer, as long as the answer's last
 * moves.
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
        if (Kinks.areOn(t -> cheap.values(Vectors.plus(last, t, direction)), cheap.lower(), cheap.upper(), 0)) {
            return true;
        }
        OutputMap outputs = context.outputs();
        double[] level = {answer.value()};
        return gradients >= firstLook
                && Kinks.areOn(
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
                        Vectors.join(level, outputs.upper()),
                        0);
    }
}
