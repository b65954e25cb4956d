package dev.chorda.cli.solve;

import java.util.Locale;

/** One evaluated point, as text for people. */
final class Listing {
    private Listing() {}

    static String of(ProblemFile file, double[] x, double objective, double[] results) {
        StringBuilder text = new StringBuilder(row("objective", objective, "")).append("variables\n");
        file.named(x).forEach((name, value) -> text.append(row("  " + name, value, "")));
        double[] values = file.constraintValues(x, results);
        for (int i = 0; i < values.length; i++) {
            ProblemFile.Limit limit = file.limits.get(i);
            String verdict = limit.violation(values[i]) > file.run.feasibilityTolerance ? ": violated" : "";
            text.append(i == 0 ? "constraints\n" : "")
                    .append(row("  " + limit.name(), Numbers.brief(values[i]), range(limit) + verdict));
        }
        return text.toString();
    }

    static String row(String name, Object value, String remark) {
        return String.format(Locale.ROOT, "%-20s %-14s %s", name, value, remark).stripTrailing() + "\n";
    }

    private static String range(ProblemFile.Limit limit) {
        if (limit.lower() == limit.upper()) {
            return "equal to " + Numbers.brief(limit.lower());
        }
        String atLeast = Double.isFinite(limit.lower()) ? "at least " + Numbers.brief(limit.lower()) : "";
        String atMost = Double.isFinite(limit.upper()) ? "at most " + Numbers.brief(limit.upper()) : "";
        return atLeast + (atLeast.isEmpty() || atMost.isEmpty() ? "" : ", ") + atMost;
    }
}
