package dev.chorda.internal.numerics.linalg;

/**
 * Seeded random numbers with the same bits on every JVM: SplitMix64 (Steele, Lea and Flood, 2014) for bits, and the
 * ziggurat method (Marsaglia and Tsang, 2000) for the normal distribution.
 */
public final class RandomSource {
    private static final int LAYERS = 256;

    /** With these two constants, 256 layers of equal area cover the half density exp(-x²/2) and its tail. */
    private static final double TAIL_START = 3.654152885361009;

    private static final double LAYER_AREA = 4.92867323399e-3;

    /** Layer k spans [0, EDGE[k]] across, and [HEIGHT[k], HEIGHT[k + 1]] up. Layer 0 holds the tail. */
    private static final double[] EDGE = new double[LAYERS + 1];

    private static final double[] HEIGHT = new double[LAYERS + 1];

    static {
        EDGE[1] = TAIL_START;
        HEIGHT[1] = density(TAIL_START);
        EDGE[0] = LAYER_AREA / HEIGHT[1];
        for (int k = 2; k < LAYERS; k++) {
            HEIGHT[k] = HEIGHT[k - 1] + LAYER_AREA / EDGE[k - 1];
            EDGE[k] = Math.sqrt(-2 * StrictMath.log(HEIGHT[k]));
        }
        HEIGHT[LAYERS] = 1;
    }

    private long state;

    public RandomSource(long seed) {
        state = seed;
        state = nextLong(); // Neighbouring seeds must not give shifted copies of one stream.
    }

    public long nextLong() {
        state += 0x9E3779B97F4A7C15L;
        long bits = (state ^ (state >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }

    /** Returns a number uniform on [0, 1). */
    public double uniform() {
        return (nextLong() >>> 11) * 0x1p-53;
    }

    /** Returns a whole number uniform on [0, limit). */
    public int below(int limit) {
        return (int) (uniform() * limit);
    }

    /** Returns a standard normal number. */
    public double gaussian() {
        while (true) { // Each pass returns with probability above 0.99.
            long bits = nextLong();
            int layer = (int) (bits & (LAYERS - 1));
            double x = (bits >> 11) * 0x1p-52 * EDGE[layer];
            if (Math.abs(x) < EDGE[layer + 1]) {
                return x;
            }
            if (layer == 0) {
                return Math.copySign(tail(), x);
            }
            if (HEIGHT[layer] + uniform() * (HEIGHT[layer + 1] - HEIGHT[layer]) < density(x)) {
                return x;
            }
        }
    }

    /** Fills an array with standard normal numbers. */
    public void fillGaussian(double[] x) {
        for (int i = 0; i < x.length; i++) {
            x[i] = gaussian();
        }
    }

    /** Returns a vector uniform on the unit sphere. */
    public double[] direction(int dimension) {
        double[] x = new double[dimension];
        fillGaussian(x);
        Vectors.scale(1 / Vectors.norm(x), x);
        return x;
    }

    private double tail() {
        while (true) {
            double excess = -StrictMath.log(1 - uniform()) / TAIL_START;
            if (-2 * StrictMath.log(1 - uniform()) > excess * excess) {
                return TAIL_START + excess;
            }
        }
    }

    private static double density(double x) {
        return StrictMath.exp(-x * x / 2);
    }
}
