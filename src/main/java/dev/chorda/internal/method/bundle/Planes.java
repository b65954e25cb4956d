package dev.chorda.internal.method.bundle;

import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The cutting planes of one function. Those of a convex function lie below it everywhere, and never go stale. Once one
 * has passed above the function, only those that were drawn nearby are trusted.
 */
final class Planes {

    /** Of the slope: a plane that passes above by less is no sign of a bend. */
    private static final double SLIGHT = 1e-4;

    /** The plane value + gradient · (u - place). */
    static final class Plane {
        final double[] place;
        final double[] gradient;
        private final double value;

        /** The error of its gradient, by a unit of the axes. */
        private final double blur;

        /** When it last bounded a step. */
        long used;

        Plane(double[] place, double value, double[] gradient, double blur) {
            this.blur = blur;
            this.place = place;
            this.value = value;
            this.gradient = gradient;
        }

        double at(double[] u) {
            return value + Vectors.dot(gradient, Vectors.plus(u, -1, place));
        }
    }

    final List<Plane> planes = new ArrayList<>();
    private final int capacity;
    private boolean convex = true;

    private double slope;

    Planes(int capacity) {
        this.capacity = capacity;
    }

    /** Takes a plane, in place of the one that has been idle longest if need be. */
    void add(Plane plane, double[] units) {
        slope = slope > 0 ? slope : steepness(plane, units);
        for (Plane other : planes) {
            double distance = Math.sqrt(squaredDistance(plane.place, other.place, units));
            double overshoot = Math.max(other.at(plane.place) - plane.value, plane.at(other.place) - other.value);
            convex &= overshoot <= (10 * (plane.blur + other.blur) + SLIGHT * slope) * distance;
        }
        if (planes.size() == capacity) {
            planes.remove(Collections.min(planes, Comparator.comparingLong(each -> each.used)));
        }
        planes.add(plane);
    }

    boolean isConvex() {
        return convex;
    }

    /** Returns how steep the function first was, by a unit of the axes; or 1 while it has been flat. */
    double slope() {
        return slope > 0 ? slope : 1;
    }

    /** Returns how steep the newest plane is; or 1 if it is flat. */
    double latestSlope(double[] units) {
        double latest = planes.isEmpty() ? 0 : steepness(planes.get(planes.size() - 1), units);
        return latest > 0 ? latest : 1;
    }

    double[] latestDirection(double[] units) {
        double slope = latestSlope(units);
        return Vectors.of(
                units.length, k -> planes.isEmpty() ? 0 : planes.get(planes.size() - 1).gradient[k] * units[k] / slope);
    }

    private static double steepness(Plane plane, double[] units) {
        return Vectors.norm(Vectors.of(units.length, k -> plane.gradient[k] * units[k]));
    }

    static double squaredDistance(double[] first, double[] second, double[] units) {
        return Vectors.square(Vectors.norm(Vectors.of(units.length, k -> (first[k] - second[k]) / units[k])));
    }

    /** Forgets the planes that were drawn further than a distance from a place, but for the nearest. */
    void keepWithin(double[] place, double[] units, double distance) {
        if (convex) {
            return;
        }
        double nearest = planes.stream()
                .mapToDouble(plane -> squaredDistance(plane.place, place, units))
                .min()
                .orElse(0);
        planes.removeIf(plane -> squaredDistance(plane.place, place, units) > Math.max(nearest, distance * distance));
    }

    /** Returns how far from a value each plane passes at a place. One that passes above is taken to pass as far below,
     * and each is lowered by its own error, lest it bar the way. */
    double[] depths(double[] place, double value, double[] units) {
        return planes.stream()
                .mapToDouble(plane -> Math.abs(value - plane.at(place))
                        + 2 * plane.blur * Math.sqrt(squaredDistance(plane.place, place, units)))
                .toArray();
    }
}
