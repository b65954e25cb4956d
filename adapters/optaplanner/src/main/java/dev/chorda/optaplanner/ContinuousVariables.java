package dev.chorda.optaplanner;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.optaplanner.core.api.domain.valuerange.ValueRange;
import org.optaplanner.core.impl.domain.entity.descriptor.EntityDescriptor;
import org.optaplanner.core.impl.domain.valuerange.buildin.primdouble.DoubleValueRange;
import org.optaplanner.core.impl.domain.variable.descriptor.GenuineVariableDescriptor;
import org.optaplanner.core.impl.score.director.InnerScoreDirector;

/** The continuous planning variables of a working solution's movable entities, as one vector. */
final class ContinuousVariables<S> {
    private record Slot<S>(Object entity, GenuineVariableDescriptor<S> variable, double lower, double upper) {}

    private final InnerScoreDirector<S, ?> director;
    private final List<Slot<S>> slots = new ArrayList<>();

    ContinuousVariables(InnerScoreDirector<S, ?> director) {
        this.director = director;
        // A solution may have nothing to move, but a domain that never could is a mistake.
        if (director.getSolutionDescriptor().getGenuineEntityDescriptors().stream()
                .flatMap(entity -> entity.getGenuineVariableDescriptorList().stream())
                .noneMatch(ContinuousVariables::isContinuous)) {
            throw new IllegalArgumentException(
                    "the domain has no continuous planning variable; declare one as a Double,"
                            + " with a ValueRange<Double> from ValueRangeFactory.createDoubleValueRange");
        }
        director.getSolutionDescriptor().visitAllEntities(director.getWorkingSolution(), this::addSlots);
    }

    private static boolean isContinuous(GenuineVariableDescriptor<?> variable) {
        return variable.getVariablePropertyType() == Double.class
                && !variable.getValueRangeDescriptor().isCountable();
    }

    private void addSlots(Object entity) {
        EntityDescriptor<S> descriptor = director.getSolutionDescriptor().findEntityDescriptorOrFail(entity.getClass());
        if (!descriptor.isMovable(director, entity)) {
            return;
        }
        for (GenuineVariableDescriptor<S> variable : descriptor.getGenuineVariableDescriptorList()) {
            if (isContinuous(variable)) {
                ValueRange<?> range =
                        variable.getValueRangeDescriptor().extractValueRange(director.getWorkingSolution(), entity);
                if (range instanceof DoubleValueRange interval && !interval.isEmpty()) {
                    slots.add(new Slot<>(entity, variable, lowest(interval), highest(interval)));
                }
            }
        }
    }

    /** A range has no getters for its ends, but gives the lower one as its least draw. */
    @SuppressWarnings("serial")
    private static double lowest(DoubleValueRange range) {
        double end = range.createRandomIterator(new Random(0) {
                    @Override
                    public double nextDouble() {
                        return 0;
                    }
                })
                .next();
        if (!Double.isFinite(end)) {
            throw new IllegalArgumentException("the value range " + range + " must have a finite width");
        }
        return end;
    }

    /** The greatest draw is rounded and may lie outside, so the last value inside is found by bisection. */
    private static double highest(DoubleValueRange range) {
        double inside = lowest(range);
        double outside = Double.MAX_VALUE;
        for (double middle = inside / 2 + outside / 2;
                inside < middle && middle < outside;
                middle = inside / 2 + outside / 2) {
            if (range.contains(middle)) {
                inside = middle;
            } else {
                outside = middle;
            }
        }
        return inside;
    }

    int count() {
        return slots.size();
    }

    double[] lower() {
        return slots.stream().mapToDouble(Slot::lower).toArray();
    }

    double[] upper() {
        return slots.stream().mapToDouble(Slot::upper).toArray();
    }

    /** Returns the present values, with the middle of its range for a variable that has none. */
    double[] values() {
        return slots.stream()
                .mapToDouble(slot -> slot.variable.getValue(slot.entity) instanceof Double value
                        ? value
                        : slot.lower / 2 + slot.upper / 2)
                .toArray();
    }

    /** Touches only the variables that change, so that incremental scoring stays incremental. */
    void assign(double[] values) {
        for (int i = 0; i < values.length; i++) {
            Slot<S> slot = slots.get(i);
            if (!Double.valueOf(values[i]).equals(slot.variable.getValue(slot.entity))) {
                director.changeVariableFacade(slot.variable, slot.entity, values[i]);
            }
        }
        director.triggerVariableListeners();
    }
}
