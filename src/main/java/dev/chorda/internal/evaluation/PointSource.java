package dev.chorda.internal.evaluation;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** The points of a batch, made on demand: a stored stencil at n = 10,000 would take 800 MB. */
@FunctionalInterface
public interface PointSource {
    /** Writes every coordinate of a point. It may be asked for the same point again, and must then repeat it. */
    void fill(int index, double[] point);

    /** Returns the very call to make, if that is more than the point says. */
    default @Nullable Call call(int index) {
        return null;
    }

    /** Returns these points with their calls. */
    default PointSource calling(IntFunction<@Nullable Call> calls) {
        PointSource points = this;
        return new PointSource() {
            @Override
            public void fill(int index, double[] point) {
                points.fill(index, point);
            }

            @Override
            public @Nullable Call call(int index) {
                return calls.apply(index);
            }
        };
    }
}
