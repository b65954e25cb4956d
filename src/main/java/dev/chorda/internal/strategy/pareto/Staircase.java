package dev.chorda.internal.strategy.pareto;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The boundary of what a front dominates, within a box: the volume behind it, and the gaps between its members. One
 * sweep along the third objective finds both in O(k log k). It keeps the staircase of the first two, and each inner
 * corner of that is a gap which lasts until a later member covers it (Klamroth, Lacour and Vanderpooten, 2015).
 */
final class Staircase {
    /**
     * A box in which a new point would beat nothing and be beaten by nothing.
     *
     * @param members those that bound it
     */
    record Gap(List<Sample> members, double[] lower, double[] upper) {
        double width(int objective) {
            return upper[objective] - lower[objective];
        }

        double volume() {
            return IntStream.range(0, lower.length).mapToDouble(this::width).reduce(1, (a, b) -> a * b);
        }
    }

    /** The corner between a member and the next on the staircase, either of which may be the box's side. */
    private record Corner(@Nullable Sample left, @Nullable Sample right, double height) {}

    final List<Gap> gaps = new ArrayList<>();
    private final double[] reference;
    private double volume;

    /** Takes members of which none beats another, and the box's far corner. Members beyond that are left out. */
    Staircase(Collection<Sample> members, double[] reference) {
        this.reference = reference;
        // Each corner stands under the first objective of its right member, where the last has that of the box.
        TreeMap<Double, Corner> corners = new TreeMap<>(Map.of(reference[0], new Corner(null, null, reference[1])));
        double area = 0;
        double level = 0;
        List<Sample> within = members.stream()
                .filter(member ->
                        IntStream.range(0, reference.length).allMatch(k -> member.responses()[k] < reference[k]))
                .sorted(Comparator.comparingDouble(this::depth))
                .toList();
        for (Sample member : within) {
            volume += area * (depth(member) - level);
            level = depth(member);
            area += cover(corners, member);
        }
        volume += area * ((reference.length > 2 ? reference[2] : 1) - level);
        corners.forEach((edge, corner) -> addGap(edge, corner, null));
    }

    private double depth(Sample member) {
        return reference.length > 2 ? member.responses()[2] : 0;
    }

    /** Puts two corners in the place of those that a member covers, and returns the area that it adds. */
    private double cover(NavigableMap<Double, Corner> corners, Sample member) {
        double x = member.responses()[0];
        double y = member.responses()[1];
        double area = 0;
        double edge = x;
        Corner first = null;
        Corner last = null;
        for (var next = corners.higherEntry(x);
                next != null && next.getValue().height() > y;
                next = corners.higherEntry(x)) {
            last = next.getValue();
            first = first == null ? last : first;
            area += (next.getKey() - edge) * (last.height() - y);
            edge = next.getKey();
            corners.remove(edge);
            if (reference.length > 2) {
                addGap(edge, last, member);
            }
        }
        if (first != null && last != null) {
            corners.putIfAbsent(x, new Corner(first.left(), member, first.height()));
            corners.put(edge, new Corner(member, last.right(), y));
        }
        return area;
    }

    private void addGap(double edge, Corner corner, @Nullable Sample lid) {
        List<Sample> members = Stream.of(corner.left(), corner.right(), lid)
                .filter(Objects::nonNull)
                .toList();
        double[] upper = Vectors.of(
                reference.length,
                k -> k == 0 ? edge : k == 1 ? corner.height() : lid == null ? reference[k] : depth(lid));
        double[] lower = Vectors.of(
                upper.length,
                k -> members.stream()
                        .mapToDouble(member -> member.responses()[k])
                        .min()
                        .orElse(upper[k]));
        Gap gap = new Gap(members, lower, upper);
        if (gap.volume() > 0) {
            gaps.add(gap);
        }
    }

    /** Returns the hypervolume. */
    double volume() {
        return volume;
    }
}
