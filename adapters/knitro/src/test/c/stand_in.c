/*
 * A stand-in for KNITRO's C library, which tests the binding and says nothing about KNITRO. It has the functions that
 * Chorda calls, calls back through structs of the real layout, and solves small problems by projected gradient steps
 * on an augmented Lagrangian. A test can script its return codes, and count what has not been freed.
 */
#include <float.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX 8

typedef struct { int type, thread; const double *x, *lambda, *sigma, *vec; } Request;
typedef struct { double *obj, *c, *objGrad, *jac, *hess, *hessVec, *rsd, *rsdJac; } Result;
typedef int Evaluation(void *, void *, Request *, Result *, void *);
typedef int NewPoint(void *, const double *, const double *, void *);

typedef struct {
    int n, m, algorithm;
    double lower[MAX], upper[MAX], floor[MAX], ceiling[MAX], x[MAX], lambda[2 * MAX];
    Evaluation *values, *derivatives;
    NewPoint *listener;
} Context;

static int context_code, solve_code, held, undocumented;

void script(int new_context_code, int new_solve_code) { context_code = new_context_code; solve_code = new_solve_code; }
int resources_held(void) { return held; }
int undocumented_codes(void) { return undocumented; }

int KN_get_release(int length, char *release) { strncpy(release, "Stand-in 0.0", length); return 0; }
int KN_checkout_license(void **licence) { *licence = &held; held++; return 0; }
int KN_release_license(void **licence) { held -= *licence == &held; *licence = NULL; return 0; }

int KN_new_lm(void *licence, Context **context) {
    if (context_code || licence != &held) return context_code ? context_code : -520;
    *context = calloc(1, sizeof(Context));
    held++;
    return 0;
}

int KN_free(Context **context) { free(*context); *context = NULL; held--; return 0; }
int KN_set_int_param(Context *k, int option, int value) { if (option == 1003) k->algorithm = value; return 0; }
int KN_set_param_by_name(Context *k, const char *name, double value) {
    return strcmp(name, "algorithm") ? -521 : KN_set_int_param(k, 1003, (int) value);
}
int KN_load_param_file(Context *k, const char *path) {
    FILE *file = fopen(path, "r");
    char name[64];
    double value;
    int code = file ? 0 : -521;
    while (!code && fscanf(file, "%63s %lf", name, &value) == 2) code = KN_set_param_by_name(k, name, value);
    if (file) fclose(file);
    return code;
}
int KN_set_double_param(Context *k, int option, double value) { return value >= 0 && value < 1 ? 0 : -521; }
int KN_add_vars(Context *k, int n, int *indexes) { k->n = n; return n > MAX ? -500 : 0; }
int KN_add_cons(Context *k, int m, int *indexes) { k->m = m; return m > MAX ? -500 : 0; }

static int copy(double *to, const double *from, int count) {
    for (int i = 0; i < count; i++) {
        if (from[i] > DBL_MAX || from[i] < -DBL_MAX) return -526;
        to[i] = from[i];
    }
    return 0;
}

int KN_set_var_lobnds_all(Context *k, const double *v) { return copy(k->lower, v, k->n); }
int KN_set_var_upbnds_all(Context *k, const double *v) { return copy(k->upper, v, k->n); }
int KN_set_con_lobnds_all(Context *k, const double *v) { return copy(k->floor, v, k->m); }
int KN_set_con_upbnds_all(Context *k, const double *v) { return copy(k->ceiling, v, k->m); }
int KN_set_var_primal_init_values_all(Context *k, const double *v) { return copy(k->x, v, k->n); }
int KN_add_eval_callback_all(Context *k, Evaluation *f, void **callback) { k->values = f; *callback = k; return 0; }
int KN_set_newpt_callback(Context *k, NewPoint *f, void *user) { k->listener = f; return 0; }

int KN_set_cb_grad(Context *k, void *callback, int entries, const int *variables, int64_t jacobian_entries,
                   const int *rows, const int *columns, Evaluation *f) {
    k->derivatives = f;
    return callback == k && entries == -1 && jacobian_entries == (k->m ? -2 : 0) ? 0 : -526;
}

static double clamp(double x, double lower, double upper) { return x < lower ? lower : x > upper ? upper : x; }

int KN_solve(Context *k) {
    double objective, c[MAX], gradient[MAX], jacobian[MAX * MAX], last[MAX];
    Result result = {&objective, k->m ? c : NULL, gradient, k->m ? jacobian : NULL};
    if (k->algorithm != 4) return -521;
    memcpy(last, k->x, sizeof last);
    for (int iteration = 0; iteration < 300; iteration++) {
        Request request = {1, 0, k->x};
        int code = k->values(k, k, &request, &result, NULL);
        if (code == -502) {
            for (int j = 0; j < k->n; j++) k->x[j] = (k->x[j] + last[j]) / 2;
            continue;
        }
        request.type = 2;
        if (code) return code;
        code = k->derivatives(k, k, &request, &result, NULL);
        undocumented += code != 0 && code != -500 && code != -502;
        if (code) return code;
        if ((code = k->listener(k, k->x, k->lambda, NULL))) return code;
        memcpy(last, k->x, sizeof last);
        for (int i = 0; i < k->m; i++) {
            double shifted = c[i] + k->lambda[i];
            double pull = shifted - clamp(shifted, k->floor[i], k->ceiling[i]);
            for (int j = 0; j < k->n; j++) gradient[j] += pull * jacobian[i * k->n + j];
            k->lambda[i] = (k->lambda[i] + pull) / 2;
        }
        for (int j = 0; j < k->n; j++) k->x[j] = clamp(k->x[j] - 0.1 * gradient[j], k->lower[j], k->upper[j]);
    }
    return solve_code;
}

int KN_get_solution(Context *k, int *status, double *objective, double *x, double *lambda) {
    memcpy(x, k->x, k->n * sizeof(double));
    memcpy(lambda, k->lambda, (k->m + k->n) * sizeof(double));
    return 0;
}
