package dev.chorda;

import dev.chorda.internal.Checks;
import dev.chorda.internal.journal.Additions;
import dev.chorda.internal.journal.Header;
import dev.chorda.internal.journal.JournalFile;
import dev.chorda.internal.journal.Lens;
import dev.chorda.internal.journal.Line;
import dev.chorda.internal.journal.Trust;
import dev.chorda.internal.numerics.linalg.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/** Adds evaluations that were made elsewhere to a journal, as a run of their own. */
record JournalImport(Journal journal, Problem problem) {
    /** Returns how many of them were new. */
    int add(List<double[]> points, List<double[]> outputs, IntFunction<String> reasons) {
        Checks.require(
                points.size() == outputs.size(), "there are %d points but %d results", points.size(), outputs.size());
        Lens lens = journal.policy.lens();
        Additions additions = new Additions();
        for (int k = 0; k < points.size(); k++) {
            check(k, points.get(k));
            double[] named = lens.named(outputs.get(k), problem.outputs);
            double[] given = problem.outputs.isFailure(named) ? new double[0] : outputs.get(k);
            double[] seen = lens.rounded(points.get(k), problem.outputs);
            additions.offer(
                    new Line.Entry(k, seen, given, reasons.apply(k), Double.NaN),
                    problem.outputs.responses(seen, named));
        }
        Header header = Facts.header(journal, problem, Header.IMPORT, 0);
        return journal.opened(true, header, file -> append(additions, header, file));
    }

    private void check(int place, double[] x) {
        int n = problem.dimension();
        boolean isSeeded = problem.uncertainty.isSeeded();
        Checks.require(
                x.length == (isSeeded ? n + 1 : n)
                        && Vectors.isFinite(x)
                        && (!isSeeded || (x[n] >= 1 && x[n] == (int) x[n])),
                "point %d needs a finite number for each of the %d variables%s",
                place,
                n,
                isSeeded ? ", and then its seed, a whole number from 1 to 2147483647" : "");
    }

    private int append(Additions additions, Header header, JournalFile file) {
        Trust trust = new Trust(file, header, problem.outputs, journal.policy.lens());
        Optional<String> obstacle = file.runs().isEmpty()
                ? Optional.empty()
                : trust.translation(file.lastRun()).obstacle();
        boolean setsAside = journal.policy.allowsWarmStart()
                && (obstacle.isPresent() || !trust.changedFiles().isEmpty());
        if (!setsAside) {
            journal.refuse(obstacle);
            additions.compareWith(trust, header, journal.policy.notices());
        }
        List<Line.Entry> entries = additions.entries();
        if (!entries.isEmpty()) {
            file.beginRun(setsAside ? header.with(Header.PAST, Header.SET_ASIDE) : header);
            file.append(entries);
        }
        return entries.size();
    }
}
