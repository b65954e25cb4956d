package dev.chorda;

import dev.chorda.difference.Scheme;
import dev.chorda.internal.Checks;
import dev.chorda.internal.method.lbfgs.Lbfgs;
import dev.chorda.internal.method.lbfgs.LbfgsSettings;
import dev.chorda.internal.method.lbfgs.LbfgsSettings.Intervals;
import dev.chorda.internal.numerics.difference.Stencil;
import dev.chorda.internal.problem.Settings;
import dev.chorda.internal.run.Plan;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * L-BFGS on finite-difference gradients, for smooth functions of any size, with or without noise and bounds. Its time
 * for an evaluation and its memory both grow linearly with the number of variables, and each gradient is one batch.
 *
 * <pre>{@code
 * Result result = FdLbfgs.builder().build().minimize(problem);
 * }</pre>
 */
public final class FdLbfgs extends Solver {
    private final LbfgsSettings settings;

    private final double relativeTolerance;
    private final double absoluteTolerance;

    private FdLbfgs(LbfgsSettings settings, double relativeTolerance, double absoluteTolerance) {
        this.relativeTolerance = relativeTolerance;
        this.absoluteTolerance = absoluteTolerance;
        this.settings = settings;
    }

    /** Returns a builder that holds the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Returns this solver with the objective's own gradient, to use in place of differences. Two evaluations check it
     * first. Differences take over if it fails that check, if the function returns null, or if a second look refutes
     * the minimum that it leads to.
     */
    public FdLbfgs withGradient(Function<double[], double @Nullable []> gradient) {
        Objects.requireNonNull(gradient, "the gradient is null");
        return new FdLbfgs(settings.withGradient(gradient), relativeTolerance, absoluteTolerance);
    }

    @Override
    public String name() {
        return settings.stencil().isCentred() ? "cd-lbfgs" : "fd-lbfgs";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    Plan plan() {
        Plan plan = Plan.of(new Lbfgs(settings, false));
        return settings.isPublished() ? plan.withoutSecondLook() : plan;
    }

    @Override
    Settings adjusted(Settings given) {
        return (settings.isPublished() ? given.rough(0) : given).tolerating(relativeTolerance, absoluteTolerance);
    }

    /** Collects the settings of {@link FdLbfgs}. */
    public static final class Builder {
        private Stencil stencil = LbfgsSettings.DEFAULTS.stencil();
        private boolean refinesScheme = LbfgsSettings.DEFAULTS.refinesScheme();
        private Intervals intervals = LbfgsSettings.DEFAULTS.intervals();
        private double fixedInterval = LbfgsSettings.DEFAULTS.fixedInterval();
        private int memory = LbfgsSettings.DEFAULTS.memory();
        private boolean alwaysBisects = LbfgsSettings.DEFAULTS.alwaysBisects();
        private double stepTolerance = LbfgsSettings.DEFAULTS.stepTolerance();
        private double relativeTolerance;
        private double absoluteTolerance;
        private boolean isPublished;

        private Builder() {}

        /**
         * Uses one scheme throughout. By default the method starts with forward differences, and moves to central and
         * then four-point ones when progress stops.
         */
        public Builder scheme(Scheme scheme) {
            Objects.requireNonNull(scheme, "the scheme is null");
            Checks.require(
                    scheme != Scheme.SECOND_CENTRAL, "%s gives second derivatives; a gradient needs another", scheme);
            this.stencil = Stencil.valueOf(scheme.name());
            this.refinesScheme = false;
            return this;
        }

        /** Uses this difference interval for every variable, in the user's units, instead of adaptive ones. */
        public Builder fixedInterval(double interval) {
            this.fixedInterval = Checks.positive("the difference interval", interval);
            this.intervals = Intervals.FIXED;
            return this;
        }

        /** Chooses intervals under noise from Moré and Wild's estimate of the curvature, instead of adaptively. */
        public Builder moreWildIntervals() {
            this.intervals = Intervals.MORE_WILD;
            return this;
        }

        /** Sets how many curvature pairs are kept, each of 16 bytes a variable; 100 by default. */
        public Builder memory(int pairs) {
            this.memory = (int) Checks.atLeastOne("the number of curvature pairs", pairs);
            return this;
        }

        /** Uses the bisection line search without noise too. By default it then interpolates, which costs less. */
        public Builder bisectionLineSearch() {
            this.alwaysBisects = true;
            return this;
        }

        /**
         * Sets the step below which the method has converged; 1e-8 by default. It is relative for a variable that
         * starts smaller than 1, and otherwise absolute.
         */
        public Builder stepTolerance(double tolerance) {
            this.stepTolerance = Checks.positive("the step tolerance", tolerance);
            return this;
        }

        /**
         * Counts a decrease of at most {@code absolute + relative · |f|} as none, as
         * {@link RunOptions.Builder#tolerance} does.
         */
        public Builder valueTolerances(double relative, double absolute) {
            this.relativeTolerance = Checks.notNegative("the relative tolerance", relative);
            this.absoluteTolerance = Checks.notNegative("the absolute tolerance", absolute);
            return this;
        }

        /**
         * Runs the form of Xuan (2023): forward differences throughout, ten pairs on a multiple of the identity, and the
         * bisection line search. It ends at its first stall, or at the noise level, and nothing checks its claim of a
         * minimum. Later settings, such as another {@link #scheme}, apply to it.
         */
        public Builder published() {
            isPublished = true;
            return scheme(Scheme.FORWARD).memory(10).bisectionLineSearch();
        }

        /** Returns the solver. */
        public FdLbfgs build() {
            return new FdLbfgs(
                    new LbfgsSettings(
                            stencil,
                            refinesScheme,
                            intervals,
                            fixedInterval,
                            memory,
                            alwaysBisects,
                            stepTolerance,
                            isPublished,
                            null),
                    relativeTolerance,
                    absoluteTolerance);
        }
    }
}
