package dev.chorda.internal.problem.formula;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The functions that sum up a vector, or score one against another. They are given no missing entries. */
final class Statistics {
    static final Map<String, Function<List<Node>, Node>> OF_A_VECTOR =
            Map.of("mean", Statistics::mean, "std", Statistics::deviation, "norm", x -> root(Node.sumOfSquares(x)));

    /** Each takes the simulated values, and then as many observed ones. */
    static final Map<String, BiFunction<List<Node>, List<Node>, Node>> SCORES = Map.of(
            "rmse", (simulated, observed) -> root(meanSquaredError(simulated, observed)),
            "nse", Statistics::nashSutcliffe,
            "kge", Statistics::klingGupta);

    private static final Operator COVARIANCE = new Operator.Covariance();
    private static final Node ONE = Node.constant(1);

    private Statistics() {}

    private static Node mean(List<Node> x) {
        return over(Node.of(Node.SUM, x), Node.constant(x.size()));
    }

    /** That of the entries themselves, with the divisor n. */
    private static Node deviation(List<Node> x) {
        return root(covariance(x, x));
    }

    private static Node covariance(List<Node> x, List<Node> y) {
        return Node.of(COVARIANCE, Stream.concat(x.stream(), y.stream()).toList());
    }

    private static Node meanSquaredError(List<Node> simulated, List<Node> observed) {
        List<Node> errors = IntStream.range(0, observed.size())
                .mapToObj(k -> simulated.get(k).minus(observed.get(k)))
                .toList();
        return over(Node.sumOfSquares(errors), Node.constant(errors.size()));
    }

    /** 1 - Σ(s - o)² / Σ(o - ō)². */
    private static Node nashSutcliffe(List<Node> simulated, List<Node> observed) {
        return ONE.minus(over(meanSquaredError(simulated, observed), covariance(observed, observed)));
    }

    /** 1 - |(r, σₛ/σₒ, μₛ/μₒ) - (1, 1, 1)|, where r is the correlation. */
    private static Node klingGupta(List<Node> simulated, List<Node> observed) {
        Node correlation = over(over(covariance(simulated, observed), deviation(simulated)), deviation(observed));
        Node spread = over(deviation(simulated), deviation(observed));
        Node bias = over(mean(simulated), mean(observed));
        return ONE.minus(root(Node.sumOfSquares(Stream.of(correlation, spread, bias)
                .map(ratio -> ratio.minus(ONE))
                .toList())));
    }

    private static Node over(Node numerator, Node denominator) {
        return Functions.apply(Functions.QUOTIENT, numerator, denominator);
    }

    private static Node root(Node square) {
        return Node.of(Functions.ROOT, List.of(square));
    }
}
