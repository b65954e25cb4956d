package dev.chorda.internal.strategy.chance;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Variable;
import dev.chorda.internal.run.Course;
import java.util.ArrayList;
import java.util.List;

/**
 * The region in which the models hold: a centre, and a radius for each ruler. A point's offset is its distance from the
 * centre in those radii, followed by a 1 for each category that it has in place of the centre's. Nobody writes to its arrays.
 */
final class Frame {
    /** Beyond this many entries of an offset, the data seldom determine their products. */
    private static final int MOST_COUPLED = 14;

    final List<Ruler> rulers;
    final List<Variable> categories;
    final double[] centre;
    final double[] radii;
    final int size;

    /** The length of the tolerances. Within it the models should average the function, and not follow it. */
    final double blur;

    private final double[] origin;

    Frame(List<Ruler> rulers, List<Variable> categories, double[] centre, double[] radii) {
        this.rulers = rulers;
        this.categories = categories;
        this.centre = centre;
        // On a sphere of this radius a fitted slope has the same cubic terms as the slope of the mean over normal
        // parts.
        double[] blurs = Vectors.of(
                radii.length,
                i -> Math.sqrt(1 + 2.0 / radii.length)
                        * rulers.get(i).blur(centre[rulers.get(i).index()]));
        this.radii = Vectors.of(
                radii.length,
                i -> Math.max(
                        Math.max(radii[i], blurs[i]),
                        rulers.get(i).leastRadius(centre[rulers.get(i).index()])));
        blur = length(Vectors.of(radii.length, i -> blurs[i] / this.radii[i]));
        origin = Vectors.of(
                radii.length, i -> rulers.get(i).coordinate(centre[rulers.get(i).index()]));
        size = radii.length
                + categories.stream()
                        .mapToInt(v -> (int) (v.upper() - v.lower()) + 1)
                        .sum();
    }

    /** Returns a frame over the variables that move or scatter, with this share of each one's span as its radius. */
    static Frame around(Course course, double[] centre, double share) {
        List<Ruler> rulers = new ArrayList<>();
        List<Variable> categories = new ArrayList<>();
        for (Variable variable : course.space().variables()) {
            double deviation = course.uncertainty().deviation(variable.index());
            if (variable.kind() == Variable.Kind.CATEGORICAL && !variable.isFixed()) {
                categories.add(variable);
            } else if (deviation > 0 || !variable.isFixed()) {
                rulers.add(Ruler.of(variable, deviation));
            }
        }
        double[] start = centre.clone();
        rulers.forEach(ruler -> start[ruler.index()] = Math.max(start[ruler.index()], ruler.least()));
        return new Frame(
                rulers,
                categories,
                start,
                Vectors.of(rulers.size(), i -> share * rulers.get(i).span()));
    }

    Frame movedTo(double[] point, double[] newRadii) {
        return new Frame(rulers, categories, point, newRadii);
    }

    double[] offset(double[] x) {
        double[] offset = new double[size];
        for (int i = 0; i < radii.length; i++) {
            offset[i] = (rulers.get(i).coordinate(x[rulers.get(i).index()]) - origin[i]) / radii[i];
        }
        int first = radii.length;
        for (Variable category : categories) {
            int j = category.index();
            offset[first + (int) Vectors.clamp(x[j] - category.lower(), 0, category.upper() - category.lower())] =
                    x[j] == centre[j] ? 0 : 1;
            first += (int) (category.upper() - category.lower()) + 1;
        }
        return offset;
    }

    /** Returns the value of a ruler's variable at some radii from the centre. */
    double at(int ruler, double offset) {
        return rulers.get(ruler).moved(centre[rulers.get(ruler).index()], offset * radii[ruler]);
    }

    /** Returns the length of an offset, which is 1 for a point of a design, and for another category. */
    double length(double[] offset) {
        double ordered = Vectors.dot(offset, offset, radii.length);
        return Math.sqrt(ordered / Math.max(1, radii.length) + Math.max(0, Vectors.dot(offset, offset) - ordered));
    }

    /** Returns the terms of a quadratic: 1, the entries, their squares, the mean of those, and their products. */
    double[] terms(double[] offset) {
        double[] terms = new double[2 + 2 * size + (size <= MOST_COUPLED ? size * (size - 1) / 2 : 0)];
        terms[0] = 1;
        int next = 2 + 2 * size;
        for (int i = 0; i < size; i++) {
            terms[1 + i] = offset[i];
            terms[1 + size + i] = offset[i] * offset[i];
            terms[1 + 2 * size] += i < radii.length ? offset[i] * offset[i] / radii.length : 0;
            for (int j = 0; j < i && size <= MOST_COUPLED; j++) {
                terms[next++] = offset[i] * offset[j];
            }
        }
        return terms;
    }

    double[] termsAt(double[] x) {
        return terms(offset(x));
    }
}
