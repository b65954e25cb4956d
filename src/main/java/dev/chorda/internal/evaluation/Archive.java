package dev.chorda.internal.evaluation;

import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Ranking;
import dev.chorda.internal.problem.Sample;
import dev.chorda.internal.problem.Space;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The evaluations as data: this run's, those of earlier runs, and imported ones. It is no cache: a method that wants a
 * repeat gets one. Past its cap it lets the oldest go, but never the best or the front.
 */
public final class Archive {
    /** 64 MB of numbers. */
    private static final int MAX_DOUBLES = 8 << 20;

    /** No method gains from more, and a search among them would take longer than its step. */
    private static final int MAX_SAMPLES = 20_000;

    /** A violation of 1% of a limit is taken to buy 3% of the objective, which is more than most do. */
    private static final double PRICE_OF_VIOLATION = 3;

    /** A smaller share of the value is no gain worth telling the user of. */
    private static final double NOTABLE_GAIN = 1e-6;

    private final OutputMap outputs;
    private final Ranking ranking;
    private final Deque<Sample> samples = new ArrayDeque<>();
    private Front front;
    private final Set<Long> barred = new HashSet<>();
    private boolean keeps;
    private long doubles;
    private long added;
    private Sample best;
    private double[] bestValues = {};
    private long rankedAt;
    private double bestShortfall = Double.POSITIVE_INFINITY;
    private double valueAtLastGain = Double.NaN;
    private long lastGain;

    Archive(OutputMap outputs, Ranking ranking, double[] start) {
        this.outputs = outputs;
        this.ranking = ranking;
        front = new Front(outputs.objectiveCount());
        best = Sample.unevaluated(start);
    }

    /** Sets whether it keeps more than the best and the front. That costs time, which only its readers should pay. Under black-box limits it always does, since it may have to rank them again. */
    public void keepAll(boolean all) {
        keeps = all || outputs.constraintCount() > 0;
    }

    /** Returns whether a sample with this value would change anything here. */
    boolean wants(double value) {
        return keeps || mayLead(value);
    }

    private boolean mayLead(double value) {
        return !Double.isNaN(value) && (bestShortfall > 0 || value < best.value() || outputs.objectiveCount() > 1);
    }

    /** Takes a sample, and returns whether it is the best. One that is not within the bounds is only data. */
    boolean add(Sample sample, boolean withinBounds) {
        rankAgainIfDue();
        if (keeps) {
            keep(sample);
        }
        if (!withinBounds) {
            barred.add(sample.number());
        }
        return withinBounds && rank(sample);
    }

    /** Takes the samples at a point out of the order, since their mean has belied the lucky ones among them. */
    public void bar(double[] point) {
        samples.stream()
                .filter(sample -> Arrays.equals(sample.point(), point))
                .forEach(sample -> barred.add(sample.number()));
        rankedAt = -1;
    }

    /** Returns whether a sample would be the best, or join the front. */
    boolean wouldRankFirst(Sample sample) {
        rankAgainIfDue();
        if (!mayLead(sample.value())) {
            return false;
        }
        double shortfall = ranking.shortfall(ranking.values(sample));
        return best.failed()
                || Ranking.isAhead(shortfall, sample.value(), bestShortfall, best.value())
                || (shortfall == 0 && outputs.objectiveCount() > 1 && !front.beats(sample));
    }

    /** What shows a limit to hold changes with what is known of its noise and its digits, and the order with it. */
    private void rankAgainIfDue() {
        if (rankedAt != ranking.limits().revision()) {
            rankedAt = ranking.limits().revision();
            List<Sample> all = new ArrayList<>(front.members());
            all.add(best);
            all.addAll(samples);
            long earlierGain = lastGain;
            front = new Front(outputs.objectiveCount());
            best = Sample.unevaluated(best.point());
            bestShortfall = Double.POSITIVE_INFINITY;
            all.stream().filter(sample -> !barred.contains(sample.number())).forEach(this::rank);
            lastGain = earlierGain;
        }
    }

    private boolean rank(Sample sample) {
        if (!mayLead(sample.value())) {
            return false;
        }
        double[] values = ranking.values(sample);
        ranking.observe(values);
        double shortfall = ranking.shortfall(values);
        if (shortfall == 0 && outputs.objectiveCount() > 1 && front.add(sample)) {
            lastGain = sample.number();
        }
        // The constraints' sizes may have changed since the best was ranked.
        bestShortfall = best.failed() || bestShortfall == 0 ? bestShortfall : ranking.shortfall(bestValues);
        if (!best.failed() && !Ranking.isAhead(shortfall, sample.value(), bestShortfall, best.value())) {
            return false;
        }
        if (bestShortfall > 0 || sample.value() < valueAtLastGain - NOTABLE_GAIN * Math.abs(valueAtLastGain)) {
            valueAtLastGain = sample.value();
            lastGain = sample.number();
        }
        best = sample;
        bestValues = values;
        bestShortfall = shortfall;
        return true;
    }

    private void keep(Sample sample) {
        samples.addLast(sample);
        added++;
        doubles += doubles(sample);
        while (doubles > MAX_DOUBLES || samples.size() > MAX_SAMPLES) {
            doubles -= doubles(samples.removeFirst());
        }
    }

    private static long doubles(Sample sample) {
        return (sample.userPoint() == null ? 1L : 2L) * sample.point().length
                + sample.responses().length
                + sample.outputs().length;
    }

    /** Returns the sample that ranks first. Under noise it is the luckiest. */
    public Sample best() {
        rankAgainIfDue();
        return best;
    }

    public boolean hasFeasible() {
        rankAgainIfDue();
        return bestShortfall == 0;
    }

    /** Returns the feasible samples that no other beats, if there are several objectives. */
    public Front front() {
        rankAgainIfDue();
        return front;
    }

    /** Returns the number of the last evaluation that was a notable gain. */
    public long lastGain() {
        return lastGain;
    }

    /** Returns how many samples it has ever kept, as a mark for {@link #since}. */
    public long added() {
        return added;
    }

    public int size() {
        return samples.size();
    }

    /** Returns the samples that came after a mark, failed ones too, the oldest first. */
    public List<Sample> since(long mark) {
        List<Sample> recent = new ArrayList<>();
        for (Iterator<Sample> back = samples.descendingIterator(); back.hasNext() && recent.size() < added - mark; ) {
            recent.add(back.next());
        }
        Collections.reverse(recent);
        return recent;
    }

    /** Returns the samples of each point that has given a value more than once. */
    public List<List<Sample>> repeats() {
        Map<List<Double>, List<Sample>> byPoint = new LinkedHashMap<>();
        for (Sample sample : samples) {
            if (!sample.failed()) {
                byPoint.computeIfAbsent(Arrays.stream(sample.point()).boxed().toList(), point -> new ArrayList<>())
                        .add(sample);
            }
        }
        return byPoint.values().stream().filter(group -> group.size() > 1).toList();
    }

    /** Returns the latest sample at exactly this point, or null. */
    public @Nullable Sample at(double[] point) {
        for (Iterator<Sample> back = samples.descendingIterator(); back.hasNext(); ) {
            Sample sample = back.next();
            if (Arrays.equals(sample.point(), point)) {
                return sample;
            }
        }
        return null;
    }

    /**
     * Returns where a changed study should go on. That need not be the best: after a limit has moved a little, the old optimum is infeasible, and yet nearer to the new one than any feasible sample. It may be beyond a moved bound.
     */
    public Sample mostPromising(Space space) {
        Sample leader = best();
        double size = Math.abs(best.value());
        double least =
                best.failed() ? Double.POSITIVE_INFINITY : best.value() + PRICE_OF_VIOLATION * size * bestShortfall;
        for (Sample sample : samples) {
            if (sample.value() < least && (best.failed() || space.contains(sample.point()))) {
                double price = PRICE_OF_VIOLATION * (best.failed() ? Math.abs(sample.value()) : size);
                double merit = sample.value() + price * ranking.shortfall(ranking.values(sample));
                leader = merit < least ? sample : leader;
                least = Math.min(least, merit);
            }
        }
        return leader;
    }

    /** Follows a change of coordinates. */
    void convert(UnaryOperator<Sample> conversion) {
        for (int left = samples.size(); left > 0; left--) {
            samples.addLast(conversion.apply(samples.removeFirst()));
        }
        best = conversion.apply(best);
        Front converted = new Front(outputs.objectiveCount());
        front.members().forEach(member -> converted.add(conversion.apply(member)));
        front = converted;
    }
}
