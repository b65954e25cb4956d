package dev.chorda.internal.method.fdsqp;

import dev.chorda.internal.diagnosis.noise.Noise;
import dev.chorda.internal.diagnosis.noise.NoiseTracker;
import dev.chorda.internal.method.DirectSearch;
import dev.chorda.internal.method.Handover;
import dev.chorda.internal.method.Outcome;
import dev.chorda.internal.method.TailAverage;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.numerics.subproblem.Sqp;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.stage.Claim;
import dev.chorda.internal.stage.Context;
import dev.chorda.internal.stage.Ending;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolution.Status;
import dev.chorda.spi.NlpSolver;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One run of {@link DifferenceSqp}: solves by ever more accurate differences, for as long as they move the iterate. */
final class Solves {
    /** Each has moved the iterate, so this only bounds the work where the solver crawls. */
    private static final int MAX_SOLVES = 30;

    /** Under noise, this many steps that promise less than the noise end a scheme. */
    private static final int PATIENCE = 5;

    /** In deviations of the Lagrangian: a promise that the noise would hide. */
    private static final double HIDDEN_PROMISE = 3;

    /** Promises up to this many deviations that are not kept show a biased gradient, and count as hidden too. */
    private static final double BROKEN_PROMISE = 100;

    /** A promise counts for at most this many deviations in the estimate of the gap, lest one wild step spoil it. */
    private static final double LARGEST_PROMISE = 10;

    /** In step tolerances: a move that shows that a solve was more than the last one again. */
    private static final double REAL_MOVE = 100;

    private final Context context;
    private final DifferenceSqp method;
    private final Handover from;
    private final NoiseTracker noise;

    private final NlpSolver solver;
    private final SimulationNlp problem;
    private @Nullable TailAverage average;
    private int idle;
    private double lowest = Double.POSITIVE_INFINITY;
    private boolean finished;

    Solves(Context context, DifferenceSqp method, Handover from) {
        this.context = context;
        this.method = method;
        this.from = from;
        noise = from.noise();

        solver = Objects.requireNonNullElse(method.outsideSolver(), Sqp::solve);
        problem = new SimulationNlp(context, from.centre(), noise, method.stepTolerance(), this::supervise);
    }

    Outcome run() {
        // One repeat first: a Jacobian of pure noise can throw the iterate far away, and costs n to find out.
        boolean isRandom = noise.findsRandomNoise(from.centre());
        boolean looksRounded = !isRandom && problem.looksRounded();
        if (looksRounded) {
            noise.measure(from.centre());
        }
        for (int solves = 0; !noise.isPresent(); solves++) {
            Sample start = problem.iterate();
            long failures = context.evaluator().unusable();
            Status status = solve();
            Sample end = problem.iterate();
            if (finished) {
                return ending(Ending.RESOLVED, Outcome.WITHIN_TOLERANCE);
            }
            boolean isNew = !problem.ladder.stencil().isCentred() || hasMoved(start, end);
            boolean isNoisy = isNew && noise.measure(end) && noise.isPresent();
            if (isNoisy) {
                break;
            }
            boolean rescued = status != Status.SOLVED && context.evaluator().unusable() > failures && pollAround(end);
            boolean crawls = isNew && status == Status.UNFINISHED && noise.kind() == Noise.Kind.ROUNDING;
            boolean goesOn = rescued || crawls || !problem.ladder.stencil().isCentred();
            if (!goesOn || solves == MAX_SOLVES) {
                return goesOn || status == Status.FAILED
                        ? ending(Ending.BREAKDOWN, "the SQP solver could not finish; give scales or another start")
                        : ending(Ending.RESOLVED, "the steps fell below the step tolerance");
            }
            problem.ladder.climbToCentral(end.point());
        }
        return solveUnderNoise();
    }

    private Outcome ending(Ending ending, String account) {
        proposeIfFeasible(problem.iterate());
        return from.at(
                        context.ranking().mayHold(problem.iterate()) && average == null
                                ? problem.iterate()
                                : context.leader())
                .ending(ending, account);
    }

    private Status solve() {
        NlpSolution solution = solver.solve(problem);
        double[] x = solution.point();
        boolean usable = solution.status() != Status.FAILED
                && x.length == context.dimension()
                && Vectors.isFinite(x)
                && solution.multipliers().length == problem.constraintLower().length;
        Sample end = usable ? problem.sampleAt(x) : null;
        if (end == null || end.failed()) {
            problem.moveTo(context.archive().best(), problem.startMultipliers());
            return Status.FAILED;
        }
        problem.moveTo(end, solution.multipliers());
        return solution.status();
    }

    private boolean hasMoved(Sample start, Sample end) {
        return Vectors.maxNorm(Vectors.plus(end.point(), -1, start.point())) > REAL_MOVE * method.stepTolerance()
                && (end.value() < start.value() || context.shortfall(end) < context.shortfall(start) / 2);
    }

    private boolean pollAround(Sample stuck) {
        Sample lower = DirectSearch.improve(context, stuck, 4 * noise.level(), REAL_MOVE * method.stepTolerance());
        problem.moveTo(lower, problem.startMultipliers());
        return lower.number() != stuck.number();
    }

    private Outcome solveUnderNoise() {
        problem.ladder.climbToCentral(problem.iterate().point());
        for (int solves = 0; solves < MAX_SOLVES && !finished; solves++) {
            Status status = solve();
            if (status == Status.FAILED && solves == MAX_SOLVES - 1) {
                return ending(Ending.BREAKDOWN, "the SQP solver keeps failing under this noise");
            }
            proposeIfFeasible(problem.iterate());
            if (!finished) { // The solver stopped by itself.
                finished = average != null && method.outsideSolver() != null;
                refine();
            }
        }
        return average == null
                ? ending(Ending.NOISE_FLOOR, Outcome.NOISE_FLOOR)
                : ending(Ending.REFINED, Outcome.REFINED);
    }

    private void proposeIfFeasible(Sample sample) {
        if (average == null && context.ranking().mayHold(sample)) {
            context.claim(Claim.at(sample));
        }
    }

    private boolean supervise(Sample iterate, double predictedDecrease) {
        context.finishIteration();
        boolean feasible = context.ranking().mayHold(iterate);
        double negligible = context.settings().negligible(iterate.value());
        finished = feasible && Math.abs(predictedDecrease) < negligible && lowest - iterate.value() < negligible;
        double level = noise.lagrangianLevel();
        boolean gained = !feasible || iterate.value() < lowest - level;
        lowest = feasible ? Math.min(lowest, iterate.value()) : lowest;
        if (finished || !(noise.isPresent() || average != null)) {
            return !finished;
        }
        proposeIfFeasible(iterate);
        if (noise.follow(iterate)) {
            problem.ladder.readapt();
        }
        if (average != null) {
            average.add(iterate, Math.min(Math.abs(predictedDecrease), LARGEST_PROMISE * level), level);
            finished = average.isFinished();
        } else if (predictedDecrease < (gained ? HIDDEN_PROMISE : BROKEN_PROMISE) * level && ++idle >= PATIENCE) {
            refine();
        }
        return !finished;
    }

    /** Goes on with the four-point scheme, and averages the iterates, if that is worth it. */
    private void refine() {
        if (average == null) {
            finished = !noise.refines(problem.iterate());
            if (!finished) {
                noise.measure(problem.iterate());
                context.claim(from.at(problem.iterate())
                        .ending(Ending.NOISE_FLOOR, Outcome.NOISE_FLOOR)
                        .asClaim());
                problem.ladder.climb(problem.iterate().point());
                average = new TailAverage(context, noise);
            }
        }
    }
}
