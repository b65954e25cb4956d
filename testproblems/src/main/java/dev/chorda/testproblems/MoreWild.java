package dev.chorda.testproblems;

import java.util.Arrays;
import java.util.List;

/**
 * The 53 least-squares problems of J. J. Moré and S. M. Wild, "Benchmarking derivative-free optimization algorithms",
 * SIAM J. Optim. 20 (2009). Their ids are {@code MW01} to {@code MW53}, in the paper's order.
 */
public final class MoreWild {
    // Each optimal value is the lowest that a solver has been seen to reach from that start without noise.
    private static final List<TestProblem> PROBLEMS = List.of(
            problem(1, MoreWildFunction.LINEAR_FULL_RANK, 9, 45, 1, 36),
            problem(2, MoreWildFunction.LINEAR_FULL_RANK, 9, 45, 10, 36),
            problem(3, MoreWildFunction.LINEAR_RANK_1, 7, 35, 1, 8.38028169014),
            problem(4, MoreWildFunction.LINEAR_RANK_1, 7, 35, 10, 8.38028169014),
            problem(5, MoreWildFunction.LINEAR_RANK_1_ZERO_ROWS_COLUMNS, 7, 35, 1, 9.88059701493),
            problem(6, MoreWildFunction.LINEAR_RANK_1_ZERO_ROWS_COLUMNS, 7, 35, 10, 9.88059701493),
            problem(7, MoreWildFunction.ROSENBROCK, 2, 2, 1, 0),
            problem(8, MoreWildFunction.ROSENBROCK, 2, 2, 10, 0),
            problem(9, MoreWildFunction.HELICAL_VALLEY, 3, 3, 1, 0),
            problem(10, MoreWildFunction.HELICAL_VALLEY, 3, 3, 10, 0),
            problem(11, MoreWildFunction.POWELL_SINGULAR, 4, 4, 1, 0),
            problem(12, MoreWildFunction.POWELL_SINGULAR, 4, 4, 10, 0),
            problem(13, MoreWildFunction.FREUDENSTEIN_ROTH, 2, 2, 1, 48.9842536792),
            problem(14, MoreWildFunction.FREUDENSTEIN_ROTH, 2, 2, 10, 0),
            problem(15, MoreWildFunction.BARD, 3, 15, 1, 0.00821487730658),
            problem(16, MoreWildFunction.BARD, 3, 15, 10, 0.00821487730658),
            problem(17, MoreWildFunction.KOWALIK_OSBORNE, 4, 11, 1, 0.000307505603849),
            problem(18, MoreWildFunction.MEYER, 3, 16, 1, 87.9458551706),
            problem(19, MoreWildFunction.WATSON, 6, 31, 1, 0.00228767005355),
            problem(20, MoreWildFunction.WATSON, 6, 31, 10, 0.00228767005355),
            problem(21, MoreWildFunction.WATSON, 9, 31, 1, 1.3997601381e-6),
            problem(22, MoreWildFunction.WATSON, 9, 31, 10, 1.3997601381e-6),
            problem(23, MoreWildFunction.WATSON, 12, 31, 1, 4.7223811e-10),
            problem(24, MoreWildFunction.WATSON, 12, 31, 10, 4.7223811e-10),
            problem(25, MoreWildFunction.BOX_3D, 3, 10, 1, 0),
            problem(26, MoreWildFunction.JENNRICH_SAMPSON, 2, 10, 1, 124.362182356),
            problem(27, MoreWildFunction.BROWN_DENNIS, 4, 20, 1, 85822.2016264),
            problem(28, MoreWildFunction.BROWN_DENNIS, 4, 20, 10, 85822.2016264),
            problem(29, MoreWildFunction.CHEBYQUAD, 6, 6, 1, 0),
            problem(30, MoreWildFunction.CHEBYQUAD, 7, 7, 1, 0),
            problem(31, MoreWildFunction.CHEBYQUAD, 8, 8, 1, 0.00351687372568),
            problem(32, MoreWildFunction.CHEBYQUAD, 9, 9, 1, 0),
            problem(33, MoreWildFunction.CHEBYQUAD, 10, 10, 1, 0.00477271369638),
            problem(34, MoreWildFunction.CHEBYQUAD, 11, 11, 1, 0.00279976155187),
            problem(35, MoreWildFunction.BROWN_ALMOST_LINEAR, 10, 10, 1, 0),
            problem(36, MoreWildFunction.OSBORNE_1, 5, 33, 1, 5.46489469748e-5),
            problem(37, MoreWildFunction.OSBORNE_2, 11, 65, 1, 0.0401377362935),
            problem(38, MoreWildFunction.OSBORNE_2, 11, 65, 10, 1.78981358688),
            problem(39, MoreWildFunction.BDQRTIC, 8, 8, 1, 10.2389734213),
            problem(40, MoreWildFunction.BDQRTIC, 10, 12, 1, 18.2811617536),
            problem(41, MoreWildFunction.BDQRTIC, 11, 14, 1, 22.2605917349),
            problem(42, MoreWildFunction.BDQRTIC, 12, 16, 1, 26.2727663968),
            problem(43, MoreWildFunction.CUBE, 5, 5, 1, 0),
            problem(44, MoreWildFunction.CUBE, 6, 6, 1, 0),
            problem(45, MoreWildFunction.CUBE, 8, 8, 1, 0),
            problem(46, MoreWildFunction.MANCINO, 5, 5, 1, 0),
            problem(47, MoreWildFunction.MANCINO, 5, 5, 10, 0),
            problem(48, MoreWildFunction.MANCINO, 8, 8, 1, 0),
            problem(49, MoreWildFunction.MANCINO, 10, 10, 1, 0),
            problem(50, MoreWildFunction.MANCINO, 12, 12, 1, 0),
            problem(51, MoreWildFunction.MANCINO, 12, 12, 10, 0),
            problem(52, MoreWildFunction.HEART8, 8, 8, 1, 0),
            problem(53, MoreWildFunction.HEART8, 8, 8, 10, 0));

    private MoreWild() {}

    /** All 53 problems. Each has residuals and an optimal value, and none has bounds. */
    public static List<TestProblem> problems() {
        return PROBLEMS;
    }

    private static TestProblem problem(
            int number, MoreWildFunction function, int n, int m, int startScale, double optimalValue) {
        double[] start =
                Arrays.stream(function.start(n)).map(x -> startScale * x).toArray();
        return TestProblem.builder((number < 10 ? "MW0" : "MW") + number, start)
                .residuals(x -> function.residuals(x, m))
                .optimalValue(optimalValue)
                .build();
    }
}
