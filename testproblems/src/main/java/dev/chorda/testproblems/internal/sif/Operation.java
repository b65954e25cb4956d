package dev.chorda.testproblems.internal.sif;

/** The operations of Fortran expressions, all on doubles. Logical values are 1 and 0. */
enum Operation {
    INPUT,
    CONSTANT,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER,
    NEGATE,
    SELECT,
    LT,
    LE,
    GT,
    GE,
    EQ,
    NE,
    AND,
    OR,
    NOT,
    ABS,
    SQRT,
    EXP,
    LOG,
    LOG10,
    SIN,
    COS,
    TAN,
    ASIN,
    ACOS,
    ATAN,
    SINH,
    COSH,
    TANH,
    AINT,
    ANINT,
    ATAN2,
    MAX,
    MIN,
    MOD,
    SIGN,
    DIM;

    double apply(double a, double b, double c) {
        return switch (this) {
            case INPUT, CONSTANT -> throw new AssertionError(this + " has no operands");
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case POWER -> StrictMath.pow(a, b);
            case NEGATE -> -a;
            case SELECT -> a != 0 ? b : c;
            case LT -> a < b ? 1 : 0;
            case LE -> a <= b ? 1 : 0;
            case GT -> a > b ? 1 : 0;
            case GE -> a >= b ? 1 : 0;
            case EQ -> a == b ? 1 : 0;
            case NE -> a != b ? 1 : 0;
            case AND -> a != 0 && b != 0 ? 1 : 0;
            case OR -> a != 0 || b != 0 ? 1 : 0;
            case NOT -> a == 0 ? 1 : 0;
            case ABS -> Math.abs(a);
            case SQRT -> Math.sqrt(a);
            case EXP -> StrictMath.exp(a);
            case LOG -> StrictMath.log(a);
            case LOG10 -> StrictMath.log10(a);
            case SIN -> StrictMath.sin(a);
            case COS -> StrictMath.cos(a);
            case TAN -> StrictMath.tan(a);
            case ASIN -> StrictMath.asin(a);
            case ACOS -> StrictMath.acos(a);
            case ATAN -> StrictMath.atan(a);
            case SINH -> StrictMath.sinh(a);
            case COSH -> StrictMath.cosh(a);
            case TANH -> StrictMath.tanh(a);
            case AINT -> a < 0 ? Math.ceil(a) : Math.floor(a);
            case ANINT -> Math.copySign(Math.floor(Math.abs(a) + 0.5), a);
            case ATAN2 -> StrictMath.atan2(a, b);
            case MAX -> Math.max(a, b);
            case MIN -> Math.min(a, b);
            case MOD -> a % b;
            case SIGN -> b < 0 ? -Math.abs(a) : Math.abs(a);
            case DIM -> Math.max(a - b, 0);
        };
    }

    /** Applies the operation to whole columns. The commonest have loops of their own, which HotSpot vectorizes. */
    void apply(double[] a, double[] b, double[] c, double[] result, int count) {
        if (this == MULTIPLY) {
            for (int i = 0; i < count; i++) {
                result[i] = a[i] * b[i];
            }
        } else if (this == ADD) {
            for (int i = 0; i < count; i++) {
                result[i] = a[i] + b[i];
            }
        } else if (this == SUBTRACT) {
            for (int i = 0; i < count; i++) {
                result[i] = a[i] - b[i];
            }
        } else {
            for (int i = 0; i < count; i++) {
                result[i] = apply(a[i], b[i], c[i]);
            }
        }
    }
}
