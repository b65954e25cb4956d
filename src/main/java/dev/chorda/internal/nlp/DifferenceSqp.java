package dev.chorda.internal.nlp;

import dev.chorda.Termination;
import dev.chorda.internal.difference.DirectSearch;
import dev.chorda.internal.difference.Noise;
import dev.chorda.internal.difference.NoiseMeter;
import dev.chorda.internal.difference.NoiseTracker;
import dev.chorda.internal.difference.Probe;
import dev.chorda.internal.difference.Stencil;
import dev.chorda.internal.difference.TailAverage;
import dev.chorda.internal.lbfgs.Lbfgs;
import dev.chorda.internal.lbfgs.LbfgsSettings;
import dev.chorda.internal.linalg.Vectors;
import dev.chorda.internal.run.Checks;
import dev.chorda.internal.run.Evaluator;
import dev.chorda.internal.run.Method;
import dev.chorda.internal.run.Sample;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolution.Status;
import dev.chorda.spi.NlpSolver;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * FD-SQP: Xuan (2023), section 2.4. It hands the whole problem to an NLP solver, with derivatives from forward
 * differences. When that ends, it measures the noise, and has the solver go on with central differences fitted to it.
 */
public final class DifferenceSqp implements Method {
    public static final double DEFAULT_STEP_TOLERANCE = 1e-7;

    private final @Nullable NlpSolver outsideSolver;
    private final double stepTolerance;

    /** Takes null for Chorda's own SQP. */
    public DifferenceSqp(@Nullable NlpSolver outsideSolver, double stepTolerance) {
        this.outsideSolver = outsideSolver;
        this.stepTolerance = stepTolerance;
    }

    @Override
    public void check(String name, Evaluator evaluator) {
        Method.requireContinuous(name, evaluator);
        int n = evaluator.dimension();
        double functions = 1.0
                + evaluator.outputs().constraintCount()
                + evaluator.constraints().count();
        Checks.fitsInMemory(
                name,
                n,
                (10.0 * n + (14 + Math.min(2.0 * n, Curvature.MAX_SECANTS)) * functions) * n,
                "fd-lbfgs, with penalties for the constraints");
    }

    @Override
    public Termination minimize(Evaluator evaluator) {
        evaluator.findings().recordStage("fd-sqp", "asked for");
        if (outsideSolver == null && !evaluator.isConstrained()) { // SQP is then a quasi-Newton method.
            evaluator.findings().recordMultipliers(new double[0]);
            Lbfgs unconstrained = new Lbfgs(LbfgsSettings.DEFAULTS.withStepTolerance(stepTolerance / 10));
            return unconstrained.minimize(evaluator, evaluator.start());
        }
        return new Solves(evaluator, evaluator.start()).run();
    }

    /** The state of one run. */
    private final class Solves {
        private static final int MAX_SOLVES = 30;

        /** Under noise, this many steps that promise less than the noise end a scheme. */
        private static final int PATIENCE = 5;

        /** A printed value that is a whole unit of its last digit, or √12 deviations, past its limit is truly past it. */
        private static final double REPEATABLE_ALLOWANCE = 2;

        /** In deviations of the Lagrangian: more than a sample can gain by violations that noise hides. */
        private static final double BEYOND_LUCK = 30;

        private final Evaluator evaluator;
        private final NlpSolver solver;
        private final Probe probe;
        private final NoiseMeter meter;
        private final SimulationNlp problem;
        private @Nullable NoiseTracker tracker;
        private @Nullable TailAverage average;
        private int idle;
        private double lowest = Double.POSITIVE_INFINITY;
        private boolean finished;

        Solves(Evaluator evaluator, Sample start) {
            this.evaluator = evaluator;
            solver = outsideSolver == null ? Sqp::solve : outsideSolver;
            probe = Probe.simulation(evaluator);
            meter = new NoiseMeter(probe, evaluator.random());
            problem = new SimulationNlp(evaluator, start, stepTolerance, this::supervise);
        }

        Termination run() {
            // One repeat first: a Jacobian of pure noise can throw the iterate far away, and costs n to find out.
            Sample start = problem.iterate();
            Noise noise = withGivenLevel(meter.randomNoise(start.point(), problem.simulated(start)));
            if (!noise.isReal() && problem.looksRounded()) {
                noise = measureAt(start);
            }
            for (int solves = 0; !noise.isReal(); solves++) {
                Sample from = problem.iterate();
                long failures = evaluator.ledger().failures();
                Status status = solve();
                Sample end = problem.iterate();
                boolean isNew = !problem.stencil().isCentred() || hasMoved(from, end);
                noise = isNew ? measureAt(end) : noise;
                if (noise.isReal()) {
                    break;
                }
                boolean isRough = evaluator.ledger().failures() > failures || noise.kind() != Noise.Kind.ROUNDING;
                boolean rescued = status != Status.SOLVED && isRough && pollAround(end, noise);
                boolean goesOn = rescued || !problem.stencil().isCentred() || (isNew && status == Status.UNFINISHED);
                if (!goesOn || solves == MAX_SOLVES) {
                    nominateIfAsGood(problem.iterate());
                    return goesOn || status == Status.FAILED ? Termination.STALLED : Termination.CONVERGED;
                }
                problem.adaptTo(Stencil.CENTRAL, noise);
            }
            solveUnderNoise(noise);
            return Termination.CONVERGED;
        }

        private Noise measureAt(Sample sample) {
            return withGivenLevel(meter.measure(sample.point(), problem.simulated(sample), NoiseMeter.DEFAULT_SPACING));
        }

        /** Returns the measured noise, if any, with the caller's level for the objective, if any. */
        private Noise withGivenLevel(@Nullable Noise measured) {
            Noise noise = measured != null
                    ? measured
                    : Noise.rounding(Noise.Kind.ROUNDING, problem.simulated(problem.iterate()));
            if (!evaluator.settings().knowsNoise()) {
                return noise;
            }
            double[] levels = noise.levels().clone();
            levels[0] = evaluator.settings().noiseLevel();
            return new Noise(levels[0] > 0 ? Noise.Kind.RANDOM : noise.kind(), levels, noise.means(), 0);
        }

        private Status solve() {
            NlpSolution solution = solver.solve(problem);
            double[] x = solution.point();
            boolean usable = solution.status() != Status.FAILED
                    && x.length == evaluator.dimension()
                    && Vectors.isFinite(x)
                    && solution.multipliers().length == problem.constraintLower().length;
            Sample end = usable ? problem.sampleAt(x) : null;
            if (end == null || end.failed()) {
                problem.moveTo(evaluator.best(), problem.startMultipliers());
                return Status.FAILED;
            }
            problem.moveTo(end, solution.multipliers());
            return solution.status();
        }

        private boolean hasMoved(Sample from, Sample to) {
            return Vectors.maxNorm(Vectors.plus(to.point(), -1, from.point())) > 100 * stepTolerance
                    && (to.value() < from.value() || evaluator.violation(to) < evaluator.violation(from) / 2);
        }

        private boolean pollAround(Sample stuck, Noise noise) {
            Sample lower = DirectSearch.improve(evaluator, stuck, 4 * noise.level(), 100 * stepTolerance);
            problem.moveTo(lower, problem.startMultipliers());
            return lower.number() != stuck.number();
        }

        /** The best sample may owe its value to the tolerance on the violation, and then the solution is better. */
        private void nominateIfAsGood(Sample solution) {
            double price =
                    Arrays.stream(problem.startMultipliers()).map(Math::abs).sum();
            Sample best = evaluator.best();
            double bought = 2 * price * (evaluator.violation(best) - evaluator.violation(solution));
            if (evaluator.isFeasible(solution) && solution.value() < best.value() + bought) {
                evaluator.nominate(solution);
            }
        }

        private void solveUnderNoise(Noise first) {
            tracker = new NoiseTracker(evaluator, probe, first);
            adopt(Stencil.CENTRAL, first);
            for (int solves = 0; solves < MAX_SOLVES && !finished; solves++) {
                solve();
                nominateIfFeasible(problem.iterate());
                if (!finished) { // The solver stopped by itself.
                    finished = average != null && outsideSolver != null;
                    refine(tracker);
                }
            }
            if (tracker.noise().kind() == Noise.Kind.REPEATABLE && evaluator.isFeasible(evaluator.answer())) {
                DirectSearch.settle(evaluator, evaluator.answer());
            }
        }

        private void adopt(Stencil stencil, Noise noise) {
            problem.adaptTo(stencil, noise);
            if (noise.isReal()) {
                evaluator.findings().recordNoiseLevel(noise.level());
                double[] allowances = Arrays.copyOfRange(noise.levels(), 1, noise.levels().length);
                Vectors.scale(
                        noise.kind() == Noise.Kind.RANDOM ? Point.NOISE_ALLOWANCE : REPEATABLE_ALLOWANCE, allowances);
                evaluator.findings().recordAllowances(allowances);
            }
        }

        private void nominateIfFeasible(Sample sample) {
            if (average == null && evaluator.isFeasible(sample)) {
                TailAverage.nominate(evaluator, sample, evaluator.findings().noiseLevel());
            }
        }

        private boolean supervise(Sample iterate, double predictedDecrease) {
            evaluator.finishIteration();
            if (tracker == null) {
                return true;
            }
            nominateIfFeasible(iterate);
            if (tracker.follow(iterate.point(), problem.simulated(iterate))) {
                adopt(problem.stencil(), tracker.noise());
            }
            double noise = problem.lagrangianNoise();
            // Small promises that are not kept show a biased gradient.
            boolean gained = !evaluator.isFeasible(iterate) || iterate.value() < lowest - noise;
            lowest = evaluator.isFeasible(iterate) ? Math.min(lowest, iterate.value()) : lowest;
            if (average != null) {
                average.add(iterate, Math.min(Math.abs(predictedDecrease), 10 * noise), noise);
                finished = average.isFinished();
            } else if (predictedDecrease < (gained ? 3 : 100) * noise && ++idle >= PATIENCE) {
                refine(tracker);
            }
            replaceStaleAnswer(noise);
            return !finished;
        }

        /** Iterates may stay just outside the constraints for long, while samples around them are inside. */
        private void replaceStaleAnswer(double noise) {
            Sample best = evaluator.best();
            if (evaluator.isFeasible(best) && best.value() < evaluator.answer().value() - BEYOND_LUCK * noise) {
                TailAverage.nominate(evaluator, best, evaluator.findings().noiseLevel());
            }
        }

        /** Goes on with the four-point scheme, and averages the iterates, if the caller wants that. */
        private void refine(NoiseTracker noise) {
            if (average != null) {
                return;
            }
            if (evaluator.isFeasible(evaluator.answer())) {
                evaluator.findings().markConverged();
            }
            finished = !evaluator.settings().refines();
            if (!finished) {
                noise.measure(problem.iterate().point(), problem.simulated(problem.iterate()));
                adopt(Stencil.CENTRAL_4_POINT, noise.noise());
                average = new TailAverage(evaluator);
            }
        }
    }
}
