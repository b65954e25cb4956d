package dev.chorda.internal.diagnosis;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import dev.chorda.internal.problem.Variable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Watches a fit for parameters that run off, as they do where the best curve is a limit of the model. Each doubling of
 * such a parameter gains less than the one before. On the way to a distant minimum, each gains more.
 */
public final class RunOff {
    /** A parameter must have grown by this factor from its start, and by this many doublings of falling gain. */
    private static final double FAR = 1e3;

    private static final int DOUBLINGS = 4;

    /** A doubling that takes more evaluations than this many Jacobians is a crawl. */
    private static final int CRAWL = 5;

    /** A doubling that gains this share of the sum of squares is no crawl, since the fit may be on its way to 0. */
    private static final double HEADWAY = 0.1;

    /** But if the data are the limit exactly, the sum falls as a steady power of the parameter, at least its square. */
    private static final double LEAST_ORDER = 1.5;

    private static final double STEADY = 0.2;

    /** A parameter that can double for this share of the sum of squares is not determined. */
    private static final double UNDETERMINED = 1e-3;

    /** So many gains, for each coordinate, that together are less than that share are a crawl too, whatever moves. */
    private static final int SMALL_GAINS = 200;

    private final double[] startSizes;
    private final double[] sizes;
    private final double[] values;
    private final double[] gains;
    private final double[] orders;
    private final long[] numbers;
    private final int[] doublings;
    private final int[] slowDoublings;
    private double markedValue = Double.POSITIVE_INFINITY;
    private long gainsSinceMark;

    public RunOff(Space space) {
        int n = space.dimension();
        startSizes = Vectors.of(n, i -> Math.max(1, Math.abs(space.start()[i])) * space.scales()[i]);
        sizes = startSizes.clone();
        values = Vectors.filled(n, Double.POSITIVE_INFINITY);
        gains = new double[n];
        orders = new double[n];
        numbers = new long[n];
        doublings = new int[n];
        slowDoublings = new int[n];
    }

    /** Takes a new best sample, and returns whether the fit is crawling. */
    public boolean crawlsTo(Sample best, Space space) {
        gainsSinceMark++;
        if (best.value() < (1 - UNDETERMINED) * markedValue) {
            markedValue = best.value();
            gainsSinceMark = 0;
        }
        boolean crawls = crawls();
        for (int i = 0; i < sizes.length; i++) {
            double z = best.point()[i];
            double size = Math.abs(z) * space.scales()[i];
            boolean isFree = space.variable(i).kind() == Variable.Kind.LINEAR
                    && Double.isInfinite(z > 0 ? space.upper()[i] : space.lower()[i]);
            if (isFree && size >= 2 * sizes[i]) {
                double gain = values[i] - best.value();
                double order = StrictMath.log(values[i] / best.value()) / StrictMath.log(size / sizes[i]);
                boolean followsPower = order > LEAST_ORDER && Math.abs(order - orders[i]) < STEADY * order;
                boolean isSlow = best.number() - numbers[i] > CRAWL * (sizes.length + 1L)
                        && (gain < HEADWAY * values[i] || followsPower);
                orders[i] = order;
                doublings[i] = gain < gains[i] ? doublings[i] + 1 : 0;
                slowDoublings[i] = gain < gains[i] && isSlow ? slowDoublings[i] + 1 : 0;
                gains[i] = gain;
                mark(i, size, best);
                crawls |= slowDoublings[i] >= DOUBLINGS && size > FAR * startSizes[i];
            } else if (size < sizes[i] / 2) {
                doublings[i] = 0;
                slowDoublings[i] = 0;
                mark(i, Math.max(size, startSizes[i]), best);
            }
        }
        return crawls;
    }

    /** Returns whether the gains have long been too small to matter, and yet do not end. */
    private boolean crawls() {
        return gainsSinceMark > SMALL_GAINS * (sizes.length + 1L);
    }

    private void mark(int i, double size, Sample best) {
        sizes[i] = size;
        values[i] = best.value();
        numbers[i] = best.number();
    }

    /** Returns the coordinates that have run off. Those that are only a doubling behind the first count too. */
    private int[] coordinates() {
        int[] far = IntStream.range(0, sizes.length)
                .filter(i -> doublings[i] >= DOUBLINGS - 1 && sizes[i] > FAR / 4 * startSizes[i])
                .toArray();
        boolean isSure = IntStream.of(far)
                .anyMatch(i -> sizes[i] > FAR * startSizes[i]
                        && (slowDoublings[i] >= DOUBLINGS || gains[i] < UNDETERMINED * values[i]));
        return isSure ? far : new int[0];
    }

    /** Says why the fit has no minimum to claim, or returns null if it may have one. */
    public @Nullable String account(Space space) {
        int[] gone = coordinates();
        if (gone.length > 0) {
            return space.names(gone) + (gone.length == 1 ? " runs" : " run")
                    + " off, so the best fit seems to be a limit of the model; simplify it, add bounds, or try another start";
        }
        return crawls()
                ? "the fit crawls along a valley that hardly falls, so the data do not determine its parameters; fix or bound some, or try another start"
                : null;
    }
}
