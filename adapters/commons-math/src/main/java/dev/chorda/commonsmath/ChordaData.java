package dev.chorda.commonsmath;

import java.util.List;
import org.apache.commons.math3.optim.OptimizationData;

/**
 * Carries Chorda's own data, such as a {@code RunSetup}, a {@code NoiseLevel} or {@code OnBudget}, to an optimizer of
 * this package.
 *
 * <pre>{@code
 * new ChordaData(OnBudget.RETURN_BEST, new RunSetup(run -> run.seed(7)))
 * }</pre>
 */
public final class ChordaData implements OptimizationData {
    final List<org.hipparchus.optim.OptimizationData> items;

    /** Takes any data that the class of the same name in {@link dev.chorda.hipparchus} takes. */
    public ChordaData(org.hipparchus.optim.OptimizationData... items) {
        this.items = List.of(items);
    }
}
