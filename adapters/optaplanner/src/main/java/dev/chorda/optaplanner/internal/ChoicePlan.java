package dev.chorda.optaplanner.internal;

import dev.chorda.optaplanner.internal.ChoiceSearch.Axis;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.optaplanner.core.api.domain.entity.PlanningEntity;
import org.optaplanner.core.api.domain.solution.PlanningEntityCollectionProperty;
import org.optaplanner.core.api.domain.solution.PlanningScore;
import org.optaplanner.core.api.domain.solution.PlanningSolution;
import org.optaplanner.core.api.domain.valuerange.CountableValueRange;
import org.optaplanner.core.api.domain.valuerange.ValueRangeFactory;
import org.optaplanner.core.api.domain.valuerange.ValueRangeProvider;
import org.optaplanner.core.api.domain.variable.PlanningVariable;
import org.optaplanner.core.api.score.buildin.hardsoftbigdecimal.HardSoftBigDecimalScore;
import org.optaplanner.core.api.score.calculator.EasyScoreCalculator;

/** A combination of choices, as a planning solution. */
@PlanningSolution
public class ChoicePlan {
    @PlanningEntityCollectionProperty
    List<Choice> choices = new ArrayList<>();

    @PlanningScore
    @Nullable
    HardSoftBigDecimalScore score;

    Function<int[], HardSoftBigDecimalScore> judge = picks -> HardSoftBigDecimalScore.ZERO;

    /** For OptaPlanner's cloner. */
    public ChoicePlan() {}

    ChoicePlan(List<Axis> axes, int[] picks, Function<int[], HardSoftBigDecimalScore> judge) {
        this.judge = judge;
        for (int k = 0; k < picks.length; k++) {
            Choice choice = new Choice();
            choice.size = axes.get(k).size();
            choice.ordered = axes.get(k).ordered();
            choice.pick = picks[k];
            choices.add(choice);
        }
    }

    int[] picks() {
        return choices.stream().mapToInt(choice -> choice.pick).toArray();
    }

    /** One choice: the place of its value in its list. */
    @PlanningEntity
    public static class Choice {
        int size;
        boolean ordered;

        @PlanningVariable(valueRangeProviderRefs = "places")
        Integer pick = 0;

        /** For OptaPlanner's cloner. */
        public Choice() {}

        @ValueRangeProvider(id = "places")
        public CountableValueRange<Integer> getPlaces() {
            return ValueRangeFactory.createIntValueRange(0, size);
        }
    }

    /** Passes the question on to the plan's judge. */
    public static class Calculator implements EasyScoreCalculator<ChoicePlan, HardSoftBigDecimalScore> {
        /** For OptaPlanner. */
        public Calculator() {}

        @Override
        public HardSoftBigDecimalScore calculateScore(ChoicePlan plan) {
            return plan.judge.apply(plan.picks());
        }
    }
}
