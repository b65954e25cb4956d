package dev.chorda.knitro;

import com.sun.jna.Callback;
import com.sun.jna.Library;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.DoubleByReference;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import org.jspecify.annotations.Nullable;

/** The part of KNITRO's C interface that Chorda uses, under the names of knitro.h. Each call returns 0 for success. */
interface KnitroLibrary extends Library {
    int DENSE = -1;
    int DENSE_ROW_MAJOR = -2;
    int CALLBACK_ERROR = -500;
    int EVALUATION_ERROR = -502;
    int USER_TERMINATION = -504;
    int BAD_LICENCE = -520;

    /** KN_eval_callback. */
    interface Evaluation extends Callback {
        int invoke(Pointer context, Pointer callback, Pointer request, Pointer result, @Nullable Pointer user);
    }

    /** KN_user_callback. */
    interface NewPoint extends Callback {
        int invoke(Pointer context, Pointer x, Pointer multipliers, @Nullable Pointer user);
    }

    int KN_get_release(int length, byte[] release);

    int KN_checkout_license(PointerByReference licence);

    int KN_release_license(PointerByReference licence);

    int KN_new_lm(Pointer licence, PointerByReference context);

    int KN_free(PointerByReference context);

    int KN_set_int_param(Pointer context, int option, int value);

    int KN_set_double_param(Pointer context, int option, double value);

    int KN_set_param_by_name(Pointer context, String option, double value);

    int KN_load_param_file(Pointer context, String file);

    int KN_add_vars(Pointer context, int count, int @Nullable [] indexes);

    int KN_add_cons(Pointer context, int count, int @Nullable [] indexes);

    int KN_set_var_lobnds_all(Pointer context, double[] bounds);

    int KN_set_var_upbnds_all(Pointer context, double[] bounds);

    int KN_set_con_lobnds_all(Pointer context, double[] limits);

    int KN_set_con_upbnds_all(Pointer context, double[] limits);

    int KN_set_var_primal_init_values_all(Pointer context, double[] start);

    int KN_add_eval_callback_all(Pointer context, Evaluation values, PointerByReference callback);

    /** The count of Jacobian entries is a KNLONG, which has 64 bits on every 64-bit system. */
    int KN_set_cb_grad(
            Pointer context,
            Pointer callback,
            int gradientEntries,
            int @Nullable [] gradientVariables,
            long jacobianEntries,
            int @Nullable [] jacobianConstraints,
            int @Nullable [] jacobianVariables,
            Evaluation derivatives);

    int KN_set_newpt_callback(Pointer context, NewPoint listener, @Nullable Pointer user);

    int KN_solve(Pointer context);

    int KN_get_solution(
            Pointer context, IntByReference status, DoubleByReference objective, double[] x, double[] multipliers);
}
