package dev.chorda.optaplanner;

import static org.optaplanner.core.api.score.stream.ConstraintCollectors.count;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.optaplanner.core.api.domain.entity.PlanningEntity;
import org.optaplanner.core.api.domain.entity.PlanningPin;
import org.optaplanner.core.api.domain.solution.PlanningEntityCollectionProperty;
import org.optaplanner.core.api.domain.solution.PlanningScore;
import org.optaplanner.core.api.domain.solution.PlanningSolution;
import org.optaplanner.core.api.domain.valuerange.ValueRange;
import org.optaplanner.core.api.domain.valuerange.ValueRangeFactory;
import org.optaplanner.core.api.domain.valuerange.ValueRangeProvider;
import org.optaplanner.core.api.domain.variable.PlanningVariable;
import org.optaplanner.core.api.score.buildin.hardsoftbigdecimal.HardSoftBigDecimalScore;
import org.optaplanner.core.api.score.stream.Constraint;
import org.optaplanner.core.api.score.stream.ConstraintFactory;
import org.optaplanner.core.api.score.stream.ConstraintProvider;
import org.optaplanner.core.api.score.stream.Joiners;
import org.optaplanner.core.config.solver.SolverConfig;

/** Customers go to depots of limited capacity, whose positions are free. The soft score is the total distance. */
@PlanningSolution
public class Depots {
    static final int CAPACITY = 14;

    @PlanningEntityCollectionProperty
    @ValueRangeProvider(id = "depots")
    List<Depot> depots = new ArrayList<>();

    @PlanningEntityCollectionProperty
    List<Customer> customers = new ArrayList<>();

    @PlanningScore
    HardSoftBigDecimalScore score;

    @PlanningEntity
    public static class Depot {
        @PlanningPin
        boolean pinned;

        @PlanningVariable(valueRangeProviderRefs = "coordinates")
        Double x = 50.0;

        @PlanningVariable(valueRangeProviderRefs = "coordinates")
        Double y = 50.0;
    }

    @PlanningEntity
    public static class Customer {
        double x;
        double y;

        @PlanningVariable(valueRangeProviderRefs = "depots")
        Depot depot;
    }

    @ValueRangeProvider(id = "coordinates")
    public ValueRange<Double> getCoordinates() {
        return ValueRangeFactory.createDoubleValueRange(0, 100);
    }

    static Depots scattered(int depotCount, long seed) {
        Random random = new Random(seed);
        Depots plan = new Depots();
        for (int k = 0; k < depotCount; k++) {
            plan.depots.add(new Depot());
        }
        for (int k = 0; k < 12 * depotCount; k++) {
            Customer customer = new Customer();
            customer.x = 100 * random.nextDouble();
            customer.y = 100 * random.nextDouble();
            customer.depot = plan.depots.get(k % depotCount);
            plan.customers.add(customer);
        }
        return plan;
    }

    static SolverConfig config() {
        return new SolverConfig()
                .withSolutionClass(Depots.class)
                .withEntityClasses(Depot.class, Customer.class)
                .withConstraintProviderClass(Rules.class);
    }

    public static class Rules implements ConstraintProvider {
        @Override
        public Constraint[] defineConstraints(ConstraintFactory factory) {
            return new Constraint[] {
                factory.forEach(Customer.class)
                        .groupBy(customer -> customer.depot, count())
                        .filter((depot, load) -> load > CAPACITY)
                        .penalizeBigDecimal(
                                HardSoftBigDecimalScore.ONE_HARD, (depot, load) -> BigDecimal.valueOf(load - CAPACITY))
                        .asConstraint("capacity"),
                factory.forEach(Customer.class)
                        .join(Depot.class, Joiners.equal(customer -> customer.depot, depot -> depot))
                        .penalizeBigDecimal(
                                HardSoftBigDecimalScore.ONE_SOFT,
                                (customer, depot) -> BigDecimal.valueOf(
                                        StrictMath.hypot(customer.x - depot.x, customer.y - depot.y)))
                        .asConstraint("distance")
            };
        }
    }
}
