package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Formula;
import dev.chorda.internal.problem.OutputMap;
import dev.chorda.internal.problem.Uncertainty;
import dev.chorda.internal.problem.formula.Node;
import dev.chorda.internal.problem.formula.Scope;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Collects what a problem's function gives, and what is asked of that: by a shorthand, or by names and formulas. */
final class Statement {
    /** Beyond this many, nearly every design is on the front, and nobody can look at it. */
    private static final int MAX_OBJECTIVES = 3;

    private final List<String> variables = new ArrayList<>();
    private final List<OutputMap.Output> outputs = new ArrayList<>();
    private final Map<String, List<Node>> names = new HashMap<>();
    private final List<Formula> goals = new ArrayList<>();
    private final List<Formula> limits = new ArrayList<>();
    private final Set<String> limitNames = new HashSet<>();
    private final Map<String, Double> probabilities = new TreeMap<>();
    private final BitSet maximized = new BitSet();
    private Formulas formulas = Formulas.builder().build();
    private Scope scope = formulas.scope(names);
    private int width;
    private boolean named;
    private boolean residuals;
    private int objectives = 1;
    private double[] lower = {};
    private double[] upper = {};
    private List<String> blackBoxNames = List.of();

    void shorthand(int objectiveCount, boolean areResiduals, double[] lowerLimits, double[] upperLimits) {
        Checks.limits("constraint", lowerLimits, upperLimits);
        requireFewObjectives(objectiveCount);
        named = false;
        objectives = objectiveCount;
        residuals = areResiduals;
        lower = lowerLimits.clone();
        upper = upperLimits.clone();
        blackBoxNames = Collections.nCopies(lower.length, "");
    }

    private static void requireFewObjectives(int count) {
        Checks.require(
                1 <= count && count <= MAX_OBJECTIVES,
                "there are %d objectives; give from 1 to %d, and make limits of any others",
                count,
                MAX_OBJECTIVES);
    }

    void nameBlackBoxes(String... given) {
        Checks.require(
                given.length == lower.length,
                "there are %d names for %d black-box constraints; set the simulation first, and give one for each",
                given.length,
                lower.length);
        blackBoxNames = List.of(given);
    }

    void useNamedOutputs() {
        named = true;
    }

    void nameVariables(String... given) {
        Checks.require(names.isEmpty(), "name the variables once, and before any output");
        for (String name : given) {
            declare(name, 1);
            variables.add(name);
        }
    }

    void addOutput(String name, int length) {
        Checks.require(!variables.isEmpty(), "name the variables before the outputs");
        Checks.atLeastOne("the length of the output '" + name + "'", length);
        declare(name, length);
        outputs.add(new OutputMap.Output(name, length));
    }

    private void declare(String name, int length) {
        Checks.require(
                !names.containsKey(name) && !formulas.has(name),
                "'%s' names two variables or outputs; rename one",
                name);
        names.put(
                name,
                IntStream.range(width, width + length).mapToObj(Node::input).toList());
        width += length;
    }

    void useFormulas(Formulas given) {
        names.keySet().forEach(name -> Checks.require(!given.has(name), "'%s' names two things; rename one", name));
        formulas = given;
        scope = given.scope(names);
    }

    void maximize(int objective) {
        Checks.require(objective >= 0, "there is no objective %d; they are numbered from 0", objective);
        maximized.set(objective);
    }

    void addGoal(String name, String text, boolean maximize, boolean areResiduals) {
        Formula goal = formula(name, text, Double.NaN, Double.NaN);
        Checks.require(
                goals.isEmpty() || residuals == areResiduals,
                "a problem has objectives or residuals, and not both; keep one kind");
        Checks.require(
                areResiduals || goal.entries().size() == 1,
                "the objective '%s' has %d entries; take their max, min or sum",
                name,
                goal.entries().size());
        requireFewObjectives(areResiduals ? 1 : goals.size() + 1);
        residuals = areResiduals;
        maximized.set(goals.size(), maximize);
        goals.add(goal);
    }

    void addLimit(String name, String text, double least, double most) {
        Checks.limits("the limit '" + name + "', entry", new double[] {least}, new double[] {most});
        Formula limit = formula(name, text, least, most);
        Checks.require(limitNames.add(name), "two limits are named '%s'; rename one", name);
        limits.add(limit);
    }

    void addLimits(String name, String text, double[] least, double[] most) {
        Checks.limits("the limit '" + name + "', entry", least, most);
        Formula whole = formula(name, text, Double.NaN, Double.NaN);
        Checks.require(
                whole.entries().size() == least.length,
                "the limit '%s' is for %d entries, but its formula has %d",
                name,
                least.length,
                whole.entries().size());
        for (int k = 0; k < least.length; k++) {
            String entry = name + "[" + (k + 1) + "]";
            Checks.require(limitNames.add(entry), "two limits are named '%s'; rename one", entry);
            limits.add(new Formula(entry, whole.text(), whole.entries().subList(k, k + 1), least[k], most[k]));
        }
    }

    void tolerate(String name, double tolerance) {
        Checks.require(limitNames.contains(name), "there is no limit '%s'; state it before its tolerance", name);
        Checks.require(
                tolerance > 0 && Double.isFinite(tolerance), "the tolerance of '%s' must be a positive number", name);
        int place = limits.size() - 1;
        while (!limits.get(place).name().equals(name)) {
            place--;
        }
        Formula limit = limits.get(place);
        limits.set(place, new Formula(name, limit.text(), limit.entries(), limit.lower(), limit.upper(), tolerance));
    }

    void requireProbability(String name, double p) {
        Checks.require(
                limitNames.contains(name) || (!name.isEmpty() && blackBoxNames.contains(name)),
                "there is no limit '%s'; state it before its probability",
                name);
        Checks.require(
                0.5 <= p && p < 1,
                "the probability of '%s' is %s; give the share of runs in which the limit must hold, from 0.5 to below 1, such as 0.95",
                name,
                p);
        probabilities.put(name, p);
    }

    Uncertainty uncertainty(boolean isSeeded, double[] deviations, int n) {
        if (!isSeeded && deviations.length == 0 && probabilities.isEmpty()) {
            return Uncertainty.NONE;
        }
        for (Formula limit : Stream.concat(outputMap(n).limits().stream(), cheapLimits(n).stream())
                .toList()) {
            boolean isAsked = probabilities.containsKey(limit.name());
            Checks.require(
                    !isAsked || limit.lower() < limit.upper(),
                    "the probability of '%s' cannot be met, since nothing that scatters is exactly equal; give the limit a range",
                    limit.name());
            Checks.require(
                    !isAsked || deviations.length > 0 || !limit.isCheap(n),
                    "the probability of '%s' has nothing random to go by, since the limit reads only variables; give those a deviation, or remove it",
                    limit.name());
        }
        return new Uncertainty(isSeeded, deviations, new TreeMap<>(probabilities));
    }

    private Formula formula(String name, String text, double least, double most) {
        List<Node> entries = scope.parse(text);
        return new Formula(name, formulas.fingerprint(text), entries, least, most);
    }

    List<String> variableNames(int n) {
        Checks.require(
                variables.isEmpty() || variables.size() == n,
                "there are %d variables but %d names; give one for each",
                n,
                variables.size());
        return List.copyOf(variables);
    }

    List<Formula> cheapLimits(int n) {
        List<Formula> cheap = new ArrayList<>(limits);
        cheap.removeIf(limit -> !limit.isCheap(n));
        return cheap;
    }

    OutputMap outputMap(int n) {
        Checks.require(
                named ? !goals.isEmpty() && !outputs.isEmpty() : goals.isEmpty() && outputs.isEmpty(),
                "named outputs need the function, by outputs, each of them, by output, and a goal, by minimize, maximize or fit");
        Checks.require(
                !(residuals && !maximized.isEmpty()), "a sum of squares cannot be maximized; use objective instead");
        int count = named ? (residuals ? 1 : goals.size()) : objectives;
        Checks.require(
                maximized.length() <= count,
                "there is no objective %d to maximize; they are numbered from 0",
                maximized.length() - 1);
        List<Formula> blackBoxes = new ArrayList<>(named ? limits : List.of());
        blackBoxes.removeIf(limit -> limit.isCheap(n));
        for (int row = 0; !named && row < lower.length; row++) {
            blackBoxes.add(new Formula(
                    blackBoxNames.get(row), "", List.of(Node.input(n + count + row)), lower[row], upper[row]));
        }
        return new OutputMap(
                n, outputs, goals, residuals, Vectors.of(count, k -> maximized.get(k) ? -1 : 1), blackBoxes);
    }
}
