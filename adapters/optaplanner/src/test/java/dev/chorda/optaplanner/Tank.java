package dev.chorda.optaplanner;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import org.optaplanner.core.api.domain.entity.PlanningEntity;
import org.optaplanner.core.api.domain.solution.PlanningEntityProperty;
import org.optaplanner.core.api.domain.solution.PlanningScore;
import org.optaplanner.core.api.domain.solution.PlanningSolution;
import org.optaplanner.core.api.domain.valuerange.ValueRange;
import org.optaplanner.core.api.domain.valuerange.ValueRangeFactory;
import org.optaplanner.core.api.domain.valuerange.ValueRangeProvider;
import org.optaplanner.core.api.domain.variable.PlanningVariable;
import org.optaplanner.core.api.score.buildin.hardsoftbigdecimal.HardSoftBigDecimalScore;
import org.optaplanner.core.api.score.calculator.EasyScoreCalculator;
import org.optaplanner.core.config.solver.SolverConfig;

/** The pressure vessel with its best thicknesses, under an easy score calculator. */
@PlanningSolution
public class Tank {
    static final double BEST_COST = 6059.714335;

    @PlanningEntityProperty
    Shape shape = new Shape();

    @PlanningScore
    HardSoftBigDecimalScore score;

    AtomicInteger calculations = new AtomicInteger();
    Runnable onCalculation = () -> {};
    double shortest = 10;
    double longest = 200;

    @PlanningEntity
    public static class Shape {
        @PlanningVariable(valueRangeProviderRefs = "lengths")
        Double radius;

        @PlanningVariable(valueRangeProviderRefs = "lengths")
        Double length;
    }

    @ValueRangeProvider(id = "lengths")
    public ValueRange<Double> getLengths() {
        return ValueRangeFactory.createDoubleValueRange(shortest, longest);
    }

    static double cost(double shell, double head, double r, double l) {
        return 0.6224 * shell * r * l + 1.7781 * head * r * r + 3.1661 * shell * shell * l + 19.84 * shell * shell * r;
    }

    static double volume(double r, double l) {
        return Math.PI * r * r * (l + 4 * r / 3);
    }

    static SolverConfig config() {
        return new SolverConfig()
                .withSolutionClass(Tank.class)
                .withEntityClasses(Shape.class)
                .withEasyScoreCalculatorClass(Calculator.class);
    }

    public static class Limits implements SignedConstraints<Tank> {
        @Override
        public double[] values(Tank tank) {
            double r = tank.shape.radius;
            return new double[] {0.0193 * r - 0.8125, 0.00954 * r - 0.4375, 1 - volume(r, tank.shape.length) / 1_296_000
            };
        }
    }

    public static class Calculator implements EasyScoreCalculator<Tank, HardSoftBigDecimalScore> {
        @Override
        public HardSoftBigDecimalScore calculateScore(Tank tank) {
            tank.calculations.incrementAndGet();
            tank.onCalculation.run();
            if (tank.shape.radius == null || tank.shape.length == null) {
                return HardSoftBigDecimalScore.ZERO;
            }
            if (!tank.getLengths().contains(tank.shape.radius)
                    || !tank.getLengths().contains(tank.shape.length)) {
                throw new AssertionError("out of range");
            }
            double violation = Arrays.stream(new Limits().values(tank))
                    .filter(value -> value > 0)
                    .sum();
            return HardSoftBigDecimalScore.of(
                    BigDecimal.valueOf(-violation),
                    BigDecimal.valueOf(-cost(0.8125, 0.4375, tank.shape.radius, tank.shape.length)));
        }
    }
}
