package dev.chorda.knitro;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.DoubleByReference;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import dev.chorda.spi.Nlp;
import dev.chorda.spi.NlpSolution;
import dev.chorda.spi.NlpSolution.Status;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/** One problem in one KNITRO context. Whatever a callback throws waits here until KNITRO has returned. */
final class KnitroSolve {
    /** By number, since the names change between releases. */
    private static final Map<Integer, Integer> OPTIONS = Map.of(
            1002, 1, // honorbnds: always
            1003, 4, // algorithm: active-set SQP
            1007, 1, // gradopt: from the callback
            1008, 6, // hessopt: L-BFGS
            1015, 0, // outlev: silent
            1133, 1, // numthreads
            1134, 0); // concurrent_evals: no

    private static final int MAX_ITERATIONS = 1014;
    private static final int FEASIBILITY_TOLERANCE = 1023;
    private static final int OPTIMALITY_TOLERANCE = 1027;
    private static final int STEP_TOLERANCE = 1030;

    /** In KN_eval_request, x follows two ints. */
    private static final int REQUEST_POINT = 2 * Integer.BYTES;

    /** The places of the pointers in KN_eval_result. */
    private static final int OBJECTIVE = 0;

    private static final int CONSTRAINTS = 1;
    private static final int GRADIENT = 2;
    private static final int JACOBIAN = 3;

    private final KnitroLibrary knitro;
    private final Pointer context;
    private final Nlp problem;
    private final int n;
    private final int m;
    private final KnitroLibrary.Evaluation values = (kc, cb, request, result, user) ->
            guarded(() -> writeValues(request, result), KnitroLibrary.USER_TERMINATION);
    /** KNITRO lets the other callbacks ask for a stop, but this one can only report an error. */
    private final KnitroLibrary.Evaluation derivatives = (kc, cb, request, result, user) ->
            guarded(() -> writeDerivatives(request, result), KnitroLibrary.CALLBACK_ERROR);

    private final KnitroLibrary.NewPoint listener =
            (kc, x, multipliers, user) -> guarded(() -> report(x, multipliers), KnitroLibrary.USER_TERMINATION);
    private @Nullable Throwable thrown;

    /** The derivatives that KNITRO last asked for, and those at the last iterate that it reported. */
    private @Nullable Slopes latest;

    private @Nullable Slopes departure;

    private record Slopes(double[] point, double[][] rows) {}

    KnitroSolve(KnitroLibrary knitro, Pointer context, Nlp problem) {
        this.knitro = knitro;
        this.context = context;
        this.problem = problem;
        n = problem.lower().length;
        m = problem.constraintLower().length;
    }

    /** Takes what sets the user's options, which override Chorda's, and returns KNITRO's status. */
    int run(Consumer<Pointer> ownOptions) {
        setOptions();
        ownOptions.accept(context);
        describeProblem();
        int status = knitro.KN_solve(context);
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
        if (thrown != null) {
            throw thrown instanceof Error error ? error : new AssertionError(thrown);
        }
        return status;
    }

    private void setOptions() {
        OPTIONS.forEach(
                (option, value) -> require("option " + option, knitro.KN_set_int_param(context, option, value)));
        require("maxit", knitro.KN_set_int_param(context, MAX_ITERATIONS, problem.maxIterations()));
        require(
                "feastol_abs",
                knitro.KN_set_double_param(context, FEASIBILITY_TOLERANCE, problem.feasibilityTolerance()));
        require("opttol", knitro.KN_set_double_param(context, OPTIMALITY_TOLERANCE, problem.tolerance()));
        require("xtol", knitro.KN_set_double_param(context, STEP_TOLERANCE, problem.tolerance()));
    }

    private void describeProblem() {
        require("the variables", knitro.KN_add_vars(context, n, null));
        require("the lower bounds", knitro.KN_set_var_lobnds_all(context, finite(problem.lower())));
        require("the upper bounds", knitro.KN_set_var_upbnds_all(context, finite(problem.upper())));
        require(
                "the start",
                knitro.KN_set_var_primal_init_values_all(
                        context, problem.start().clone()));
        if (m > 0) {
            require("the constraints", knitro.KN_add_cons(context, m, null));
            require("the lower limits", knitro.KN_set_con_lobnds_all(context, finite(problem.constraintLower())));
            require("the upper limits", knitro.KN_set_con_upbnds_all(context, finite(problem.constraintUpper())));
        }
        PointerByReference callback = new PointerByReference();
        require("the functions", knitro.KN_add_eval_callback_all(context, values, callback));
        long entries = m > 0 ? KnitroLibrary.DENSE_ROW_MAJOR : 0;
        require(
                "the derivatives",
                knitro.KN_set_cb_grad(
                        context, callback.getValue(), KnitroLibrary.DENSE, null, entries, null, null, derivatives));
        require("the listener", knitro.KN_set_newpt_callback(context, listener, null));
    }

    /** KNITRO's infinity is the largest double. */
    private static double[] finite(double[] limits) {
        return Arrays.stream(limits)
                .map(limit -> Math.max(-Double.MAX_VALUE, Math.min(Double.MAX_VALUE, limit)))
                .toArray();
    }

    private static void require(String what, int code) {
        if (code != 0) {
            throw new IllegalStateException("KNITRO refused " + what + " with code " + code + "; use release 13 to 16");
        }
    }

    /** Nothing may be thrown through native frames. */
    private int guarded(IntSupplier callback, int codeToEnd) {
        try {
            return thrown == null ? callback.getAsInt() : codeToEnd;
        } catch (Throwable anything) {
            thrown = anything;
            return codeToEnd;
        }
    }

    private double[] withinBounds(double[] x) {
        double[] lower = problem.lower();
        double[] upper = problem.upper();
        Arrays.setAll(x, i -> Math.max(lower[i], Math.min(upper[i], x[i])));
        return x;
    }

    private double[] pointOf(Pointer request) {
        return withinBounds(request.getPointer(REQUEST_POINT).getDoubleArray(0, n));
    }

    private static Pointer field(Pointer result, int place) {
        return result.getPointer((long) place * Native.POINTER_SIZE);
    }

    private int writeValues(Pointer request, Pointer result) {
        double[] found = problem.values(pointOf(request));
        if (!Arrays.stream(found).allMatch(Double::isFinite)) {
            return KnitroLibrary.EVALUATION_ERROR;
        }
        field(result, OBJECTIVE).setDouble(0, found[0]);
        if (m > 0) {
            field(result, CONSTRAINTS).write(0, found, 1, m);
        }
        return 0;
    }

    private int writeDerivatives(Pointer request, Pointer result) {
        double[] point = pointOf(request);
        double[][] rows = problem.derivatives(point);
        latest = new Slopes(point, rows);
        field(result, GRADIENT).write(0, rows[0], 0, n);
        for (int i = 0; i < m; i++) {
            field(result, JACOBIAN).write((long) i * n * Double.BYTES, rows[i + 1], 0, n);
        }
        return 0;
    }

    private int report(Pointer x, Pointer multipliers) {
        double[] iterate = withinBounds(x.getDoubleArray(0, n));
        double[] estimates = ourSign(multipliers.getDoubleArray(0, m + n));
        double promised = predictedDecrease(iterate, estimates);
        departure = latest != null && Arrays.equals(latest.point, iterate) ? latest : departure;
        return problem.proceed(iterate, estimates, promised) ? 0 : KnitroLibrary.USER_TERMINATION;
    }

    /**
     * KNITRO does not say what its model promised. A full SQP step promises half the change in the Lagrangian that
     * the slopes at its start predict.
     */
    private double predictedDecrease(double[] iterate, double[] estimates) {
        Slopes from = latest != null && !Arrays.equals(latest.point, iterate) ? latest : departure;
        if (from == null) {
            return Double.POSITIVE_INFINITY;
        }
        double change = 0;
        for (int row = 0; row <= m; row++) {
            for (int j = 0; j < n; j++) {
                change += (row == 0 ? 1 : -estimates[row - 1]) * from.rows[row][j] * (iterate[j] - from.point[j]);
            }
        }
        return Math.abs(change) / 2;
    }

    /** KNITRO's Lagrangian adds the constraints, and lists the bounds' multipliers after theirs. */
    private double[] ourSign(double[] multipliers) {
        return Arrays.stream(multipliers, 0, m)
                .map(multiplier -> 0 - multiplier)
                .toArray();
    }

    NlpSolution solution(int code) {
        double[] x = new double[n];
        double[] multipliers = new double[m + n];
        Status status = status(code);
        if (status == Status.FAILED
                || knitro.KN_get_solution(context, new IntByReference(), new DoubleByReference(), x, multipliers)
                        != 0) {
            return NlpSolution.of(Status.FAILED, problem.start(), new double[m]);
        }
        return NlpSolution.of(status, withinBounds(x), ourSign(multipliers));
    }

    /** The hundreds of a code give its kind: approximate, infeasible, unbounded, a limit, or an error. */
    private static Status status(int code) {
        if (code == 0) {
            return Status.SOLVED;
        }
        if (code <= -200 && code > -300) {
            return Status.INFEASIBLE;
        }
        return code > -500 || code == KnitroLibrary.USER_TERMINATION ? Status.UNFINISHED : Status.FAILED;
    }
}
