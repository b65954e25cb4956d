package dev.chorda.internal.method;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Context;
import java.util.ArrayList;
import java.util.List;

/**
 * Follows a long curved valley. A quadratic model holds there only for as far as the floor is straight, so a method's
 * steps stay short. Its iterates trace the floor, though, and a parabola through three of them leads further along it.
 */
public final class Valley {
    /** Most descents end within this many steps, and pay nothing. */
    private static final int LONG_DESCENT = 30;

    private static final int MAX_DOUBLINGS = 10;

    private final Context context;
    private final int stride;
    private final int period;
    private final List<double[]> path = new ArrayList<>();
    private int steps;

    /**
     * Starts with no path.
     *
     * @param stride the number of steps between the parabola's points, which must outrun the iterates' zigzag
     * @param period the number of steps from one try to the next
     */
    public Valley(Context context, int stride, int period) {
        this.stride = stride;
        this.context = context;
        this.period = period;
    }

    /** Takes the iterate after a step that gained. Returns it, or a lower sample further along the valley. */
    public Sample follow(Sample iterate) {
        path.add(iterate.point());
        if (path.size() > 2 * stride + 1) {
            path.remove(0);
        }
        if (++steps < Math.max(LONG_DESCENT, 2 * stride + 1) || steps % period != 0) {
            return iterate;
        }
        // Newton's form, with the chord length as the parameter.
        double[] late = Vectors.plus(iterate.point(), -1, path.get(stride));
        double[] early = Vectors.plus(path.get(stride), -1, path.get(0));
        double lateLength = Vectors.norm(late);
        double span = lateLength + Vectors.norm(early);
        Vectors.scale(1 / lateLength, late);
        double[] turn = Vectors.plus(late, -1 / Vectors.norm(early), early);
        Sample best = iterate;
        double length = span / 4;
        for (int k = 0; k < MAX_DOUBLINGS && Vectors.isFinite(turn); k++, length *= 2) {
            double[] point = Vectors.plus(iterate.point(), length, late);
            Vectors.addScaled(length * (length + lateLength) / span, turn, point);
            Sample next = context.evaluator().evaluate(point);
            if (!(next.value() < best.value())) {
                break;
            }
            best = next;
        }
        path.set(2 * stride, best.point());
        return best;
    }
}
