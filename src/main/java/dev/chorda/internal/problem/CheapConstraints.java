package dev.chorda.internal.problem;

import dev.chorda.Constraint;
import dev.chorda.internal.Checks;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.formula.Node;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The problem's cheap constraints as one vector function of the method's coordinates. It counts its calls. */
public final class CheapConstraints {
    /** The cube root of the machine precision balances rounding and truncation in a second-order difference. */
    private static final double DIFFERENCE_STEP = 6e-6;

    /** Of the terms of a linear row: room that no difference crosses. */
    private static final double NEAR = 0.01;

    private final List<Constraint> blocks;
    private Space space;
    private boolean strict;
    private final List<Formula.Row> stated;
    private final double[] rounding;
    private final int[] firstRow;
    private final double[] lower;
    private final double[] upper;
    private final AtomicLong evaluations;
    private final LinearLimits linear;

    private final double[] givenLower;
    private final double[] givenUpper;

    /** A point within the linear limits, in the user's variables. */
    private double[] haven = {};

    // Methods often ask for the same point twice running: to test it, then to linearize there.
    private double[] lastPoint = {Double.NaN};
    private double[] lastValues = {};

    /** Takes the user's own functions, and after them the limits that are formulas of the variables. */
    public CheapConstraints(List<Constraint> given, List<Formula.Row> stated, Space space) {
        this(
                stated.isEmpty()
                        ? given
                        : Stream.concat(given.stream(), stated.stream().map(CheapConstraints::asFunction))
                                .toList(),
                stated,
                space,
                new AtomicLong(),
                LinearLimits.NONE);
    }

    private static Constraint asFunction(Formula.Row row) {
        return Constraint.between(row.node()::value, row.lower(), row.upper())
                .named(row.name())
                .withJacobian(x -> {
                    double[] gradient = new double[x.length];
                    row.node().addGradient(x, 1, gradient);
                    return new double[][] {Vectors.of(x.length, i -> Double.isFinite(gradient[i]) ? gradient[i] : 0)};
                });
    }

    /** Returns the same constraints, with the same count, in other coordinates. */
    public CheapConstraints within(Space other) {
        CheapConstraints part = new CheapConstraints(blocks, stated, other, evaluations, linear);
        part.haven = haven;
        return part;
    }

    /** Returns these constraints with the {@link LinearLimits} kept at every point, in the space that is then left. */
    public CheapConstraints keepingLinear() {
        LinearLimits found = LinearLimits.of(this, space);
        return found.rows.isEmpty()
                ? this
                : new CheapConstraints(blocks, stated, space.solvedFor(found.dependents), evaluations, found);
    }

    public Space space() {
        return space;
    }

    /** Returns whether some rows are kept at every point. */
    public boolean keepsLinear() {
        return !linear.rows.isEmpty();
    }

    /** Returns whether a row holds the bounds of a dependent variable, in place of the equality that the user gave. */
    public boolean isSolved(int row) {
        LinearLimits.Row kept = linear.rows.get(row);
        return kept != null && kept.isSolved();
    }

    /** Returns how far a point lies inside the rows that are kept, as a share of their terms; negative if outside. */
    public double linearRoom(double[] z) {
        double[] values = keepsLinear() ? values(z) : new double[0];
        double[] x = space.toUser(z);
        double least = Double.POSITIVE_INFINITY;
        double outside = 0;
        for (Map.Entry<Integer, LinearLimits.Row> entry : linear.rows.entrySet()) {
            int row = entry.getKey();
            double room = Math.min(values[row] - lower[row], upper[row] - values[row])
                    / (entry.getValue().size(x) + Double.MIN_NORMAL);
            least = Math.min(least, room);
            outside += Double.isNaN(room) ? -Vectors.EPSILON : Math.min(0, room);
        }
        return outside < 0 ? outside : least;
    }

    /** Returns whether a point is so near a row that is kept that differences around it might be drawn back. */
    public boolean isHemmedIn(double[] z) {
        return keepsLinear() && linearRoom(z) < NEAR;
    }

    /** Takes a point within the rows that are kept, towards which others are drawn back. */
    public void drawBackTo(double[] z) {
        haven = space.toUser(z);
    }

    /**
     * Moves a point within the bounds back to the rows that are kept, for a method that has stepped over them. Returns
     * false if no point within them is known.
     */
    public boolean drawBack(double[] z) {
        if (!keepsLinear() || linearRoom(z) >= 0) {
            return true;
        }
        double[] from = Objects.requireNonNullElse(haven.length == 0 ? null : space.fromUser(haven), space.start());
        double[] step = Vectors.plus(z, -1, from);
        double share = 0;
        for (double further = 0.5; further > NEAR * NEAR * NEAR; further /= 2) {
            share += linearRoom(Vectors.plus(from, share + further, step)) >= 0 ? further : 0;
        }
        double[] end = Vectors.plus(from, share, step);
        Arrays.setAll(z, i -> space.isDiscrete(i) ? Math.rint(end[i]) : end[i]);
        return linearRoom(z) >= 0;
    }

    /** Returns a row's formula over the variables that methods see, unless it is the user's own function. */
    public Optional<Node> node(int row) {
        int given = count() - stated.size();
        LinearLimits.Row kept = linear.rows.get(row);
        if (kept != null) {
            return Optional.of(Node.affine(kept.constant(), kept.weights()));
        }
        return row < given
                ? Optional.empty()
                : Optional.of(space.resolved(stated.get(row - given).node()));
    }

    /** Returns whether the function must not be called outside the inequalities, not even by a rounding. */
    public boolean isStrict() {
        return strict;
    }

    public void makeStrict() {
        strict = true;
    }

    /** Once the function has failed outside the inequalities, later points stay inside. Returns whether that is new. */
    public boolean learnFromFailureAt(double[] z) {
        boolean changes = !strict && !satisfiesInequalities(values(z));
        strict |= changes;
        return changes;
    }

    public boolean satisfiesInequalities(double[] values) {
        return IntStream.range(0, values.length)
                .allMatch(row -> lower[row] == upper[row] || violation(values[row], lower[row], upper[row]) == 0);
    }

    /** Returns whether the function may be called at a point. */
    public boolean admits(double[] z) {
        return !strict || satisfiesInequalities(values(z));
    }

    /** Follows a run whose coordinates have been rescaled. */
    public void moveTo(Space rescaled) {
        space = rescaled;
        lastPoint = new double[] {Double.NaN};
    }

    private CheapConstraints(
            List<Constraint> blocks,
            List<Formula.Row> stated,
            Space space,
            AtomicLong evaluations,
            LinearLimits linear) {
        this.linear = linear;
        strict = !linear.rows.isEmpty();
        this.stated = stated;
        this.evaluations = evaluations;
        this.blocks = blocks;
        this.space = space;
        firstRow = new int[blocks.size() + 1];
        for (int b = 0; b < blocks.size(); b++) {
            firstRow[b + 1] = firstRow[b] + blocks.get(b).lower().length;
        }
        lower = new double[firstRow[blocks.size()]];
        upper = new double[lower.length];
        for (int b = 0; b < blocks.size(); b++) {
            System.arraycopy(blocks.get(b).lower(), 0, lower, firstRow[b], firstRow[b + 1] - firstRow[b]);
            System.arraycopy(blocks.get(b).upper(), 0, upper, firstRow[b], firstRow[b + 1] - firstRow[b]);
        }
        givenLower = lower.clone();
        givenUpper = upper.clone();
        linear.rows.forEach((row, kept) -> {
            lower[row] = kept.lower();
            upper[row] = kept.upper();
        });
        rounding = Vectors.of(
                lower.length, row -> rounding(Vectors.clamp(0, lower[row], upper[row]), new double[0], new double[0]));
    }

    public int count() {
        return lower.length;
    }

    /** Returns the lower limits; nobody writes to them. */
    public double[] lower() {
        return lower;
    }

    /** Returns the upper limits; nobody writes to them. */
    public double[] upper() {
        return upper;
    }

    /** Returns the number of points at which the constraints were evaluated, differences included. */
    public long evaluations() {
        return evaluations.get();
    }

    /** Returns the constraints' values as a new array. Some may be NaN. */
    public double[] values(double[] z) {
        if (count() > 0 && !Arrays.equals(z, lastPoint)) {
            lastValues = evaluate(z, false);
            linear.replace(lastValues, givenLower, givenUpper, keepsLinear() ? space.toUser(z) : z);
            lastPoint = z.clone();
        }
        return lastValues.clone();
    }

    private double[] evaluate(double[] z, boolean onlyWithoutJacobian) {
        evaluations.incrementAndGet();
        double[] values = new double[count()];
        for (int b = 0; b < blocks.size(); b++) {
            if (onlyWithoutJacobian && blocks.get(b).jacobian().isPresent()) {
                continue;
            }
            double[] block = blocks.get(b).function().apply(space.toUser(z));
            if (block.length != rows(b)) {
                throw Checks.invalid(
                        "%s returned %d values, but has %d pairs of limits", name(firstRow[b]), block.length, rows(b));
            }
            System.arraycopy(block, 0, values, firstRow[b], block.length);
        }
        return values;
    }

    /** Returns the Jacobian, a row for each constraint: the user's where they gave one, and differences elsewhere. */
    public double[][] jacobian(double[] z) {
        double[][] jacobian = new double[count()][z.length];
        if (blocks.stream().anyMatch(block -> block.jacobian().isEmpty())) {
            double[] centre = values(z);
            for (int i = 0; i < z.length; i++) {
                differenceColumn(z, centre, i, jacobian);
            }
        }
        for (int b = 0; b < blocks.size(); b++) {
            Function<double[], double[][]> given = blocks.get(b).jacobian().orElse(null);
            if (given != null) {
                copyRows(b, z, given.apply(space.toUser(z)), jacobian);
            }
        }
        linear.rows.forEach((row, kept) -> jacobian[row] = space.gradientFromUser(z, kept.weights()));
        Arrays.setAll(rounding, row -> rounding(Vectors.clamp(0, lower[row], upper[row]), jacobian[row], z));
        return jacobian;
    }

    private void copyRows(int block, double[] z, double[][] given, double[][] jacobian) {
        int n = space.variables().size();
        if (given.length != rows(block) || Arrays.stream(given).anyMatch(row -> row.length != n)) {
            throw Checks.invalid(
                    "the Jacobian of %s must have %d rows of %d entries", name(firstRow[block]), rows(block), n);
        }
        for (int r = 0; r < given.length; r++) {
            jacobian[firstRow[block] + r] = space.gradientFromUser(z, given[r]);
        }
    }

    /** Differentiates the parabola through three points, which turn inwards at a bound. */
    private void differenceColumn(double[] z, double[] centre, int i, double[][] jacobian) {
        double below = z[i] - space.lower()[i];
        double above = space.upper()[i] - z[i];
        double size = Math.max(space.accuracyUnit(i), Math.abs(z[i]));
        double h = space.isDiscrete(i) ? 1 : Math.min(DIFFERENCE_STEP * size, Math.max(below, above) / 2);
        h = above >= below ? h : -h;
        double[] probe = z.clone();
        probe[i] = z[i] + h;
        double first = probe[i] - z[i];
        double[] atFirst = evaluate(probe, true);
        probe[i] = Math.min(below, above) >= Math.abs(h) ? z[i] - h : z[i] + 2 * h;
        double second = probe[i] - z[i];
        double[] atSecond = evaluate(probe, true);
        for (int r = 0; r < centre.length; r++) {
            double slopeToFirst = (atFirst[r] - centre[r]) / first;
            double slopeToSecond = (atSecond[r] - centre[r]) / second;
            double slope = (slopeToFirst * second - slopeToSecond * first) / (second - first);
            if (!Double.isFinite(slope)) { // The constraint is undefined on one side.
                slope = Double.isFinite(slopeToFirst) ? slopeToFirst : slopeToSecond;
            }
            jacobian[r][i] = Double.isFinite(slope) ? slope : 0;
        }
    }

    /** Returns whether a row is known to be linear in the method's coordinates. */
    public boolean isLinear(int row) {
        return (linear.rows.containsKey(row) || blocks.get(blockOf(row)).isLinear())
                && space.variables().stream().noneMatch(v -> v.kind() == Variable.Kind.LOGARITHMIC);
    }

    /** Returns about how much of a value is rounding, from the size of the terms of its linear form. */
    public static double rounding(double value, double[] gradient, double[] point) {
        double size = Math.abs(value);
        for (int i = 0; i < point.length; i++) {
            size += Math.abs(gradient[i] * point[i]);
        }
        return 4 * Vectors.EPSILON * size + Double.MIN_NORMAL;
    }

    /** Returns a row's rounding, where it was last differentiated. No tolerance can be met below that. */
    public double rounding(int row) {
        return rounding[row];
    }

    /** Returns the limits that are formulas, taken apart. They are the last rows. */
    public List<Formula.Row> stated() {
        return stated;
    }

    /** Returns the largest violation beyond rounding among these values, which is infinite if one is NaN. */
    public double violation(double[] values) {
        double worst = 0;
        for (int row = 0; row < values.length; row++) {
            double violation = violation(values[row], lower[row], upper[row]);
            worst = violation > rounding[row] ? Math.max(worst, violation) : worst;
        }
        return worst;
    }

    /** Returns how far a value lies outside its limits, which is infinite if it is not finite. */
    public static double violation(double value, double lower, double upper) {
        return Double.isFinite(value) ? Math.max(0, Math.max(lower - value, value - upper)) : Double.POSITIVE_INFINITY;
    }

    /** Returns a row's name, for messages. */
    public String name(int row) {
        int b = blockOf(row);
        String name = blocks.get(b).name();
        String block = name.isEmpty() ? "constraint " + b : "constraint '" + name + "'";
        return rows(b) == 1 ? block : "row " + (row - firstRow[b]) + " of " + block;
    }

    private int rows(int block) {
        return firstRow[block + 1] - firstRow[block];
    }

    private int blockOf(int row) {
        int block = Arrays.binarySearch(firstRow, row + 1);
        block = block >= 0 ? block - 1 : -block - 2;
        while (firstRow[block] > row) { // Past blocks without rows.
            block--;
        }
        return block;
    }
}
