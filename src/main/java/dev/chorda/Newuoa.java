package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.newuoa.NewuoaMethod;
import dev.chorda.internal.method.regression.Regression;
import dev.chorda.internal.run.Plan;
import dev.chorda.internal.stage.Ending;
import dev.chorda.internal.surrogate.interpolation.Form;
import dev.chorda.internal.surrogate.interpolation.Radii;

/**
 * A trust-region method on quadratic interpolation, in the manner of Powell's NEWUOA and BOBYQA. It needs the fewest
 * evaluations on smooth functions of up to some tens of variables, takes bounds, and under noise goes on by regression.
 * An iteration costs O(n²) time.
 *
 * <pre>{@code
 * Result result = Newuoa.builder().build().minimize(problem);
 * }</pre>
 */
public final class Newuoa extends Solver {
    private final NewuoaMethod method;

    private Newuoa(NewuoaMethod method) {
        this.method = method;
    }

    /** Returns a builder that holds the recommended defaults. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public String name() {
        return "newuoa";
    }

    @Override
    int revision() {
        return 2;
    }

    @Override
    Plan plan() {
        if (method.form().isPublished()) {
            return Plan.of(method).withoutSecondLook();
        }
        return Plan.of(method)
                .after(Ending.NOISE_FLOOR, Regression.APPLIES, Regression.withinBounds(false), Outcome.NOISE_FLOOR);
    }

    /** Collects the settings of a {@link Newuoa}. */
    public static final class Builder {
        private int points;
        private double initialRadius = Double.NaN;
        private double finalRadius = Double.NaN;
        private Form form = Form.IMPROVED;
        private int batchSize = 1;

        private Builder() {}

        /** Sets the size of the first sample set; 2n + 1 by default. It is kept within n + 1 and (n + 1)(n + 2)/2. */
        public Builder points(int points) {
            Checks.require(points >= 2, "the number of points is %d; it must be at least n + 1", points);
            this.points = points;
            return this;
        }

        /** Sets the length of the first steps, in the user's units. By default it is each variable's own scale. */
        public Builder initialRadius(double radius) {
            this.initialRadius = Checks.positive("the initial radius", radius);
            return this;
        }

        /**
         * Sets the mean radius of the last trust region, in the user's units. By default it is 1e-8, or that fraction
         * of a variable whose scale is below 1.
         */
        public Builder finalRadius(double radius) {
            this.finalRadius = Checks.notNegative("the final radius", radius);
            return this;
        }

        /** Keeps Powell's choices: a sample set of fixed size, a round trust region and the plain Frobenius norm. */
        public Builder classic() {
            form = Form.CLASSIC;
            return this;
        }

        /**
         * Runs the form that Xuan (2023) compares: Powell's choices, with radii of 1 and 1e-8 unless others are given.
         * It has no watch for noise or valleys, and nothing checks its claim of a minimum.
         */
        public Builder published() {
            form = Form.PUBLISHED;
            return this;
        }

        /** Runs that form, and begins it again from its answer until it has made 500 evaluations for each variable. */
        public Builder publishedWithRestarts() {
            form = Form.RESTARTED;
            return this;
        }

        /** Runs that form, with twice the noise's bound added to both the actual and the predicted decrease. */
        public Builder publishedWithRelaxedRatio() {
            form = Form.RELAXED;
            return this;
        }

        /**
         * Evaluates up to this many points at a time; 1 by default. With as many workers a run takes more evaluations
         * and less time.
         */
        public Builder batchSize(int size) {
            Checks.atLeastOne("the batch size", size);
            this.batchSize = size;
            return this;
        }

        /** Returns the solver. */
        public Newuoa build() {
            Radii radii = new Radii(initialRadius, finalRadius);
            return new Newuoa(
                    new NewuoaMethod(points, form.isPublished() ? radii.orPublished() : radii, form, batchSize));
        }
    }
}
