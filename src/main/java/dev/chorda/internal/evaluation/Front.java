package dev.chorda.internal.evaluation;

import dev.chorda.internal.numerics.linalg.Vectors;
import dev.chorda.internal.problem.Sample;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The samples that no other beats in every objective. Two objectives cost O(log k) for a sample among k, since the
 * front is then a staircase; three cost O(k).
 */
public final class Front {
    private final int objectives;
    private final TreeSet<Sample> members;
    private final double[] ideal;
    private final double[] nadir;
    private @Nullable Sample compromise;

    public Front(int objectives) {
        this.objectives = objectives;
        members = new TreeSet<>((a, b) -> Arrays.compare(a.responses(), 0, objectives, b.responses(), 0, objectives));
        ideal = new double[objectives];
        nadir = new double[objectives];
    }

    /** Returns whether a member is as good as a sample in every objective. */
    boolean beats(Sample sample) {
        for (Sample member : members.headSet(sample, true).descendingSet()) {
            if (covers(member, sample) || objectives == 2) {
                return covers(member, sample);
            }
        }
        return false;
    }

    /** Takes a sample in, and returns true, unless a member beats it. */
    public boolean add(Sample sample) {
        if (beats(sample)) {
            return false;
        }
        for (Iterator<Sample> later = members.tailSet(sample, true).iterator(); later.hasNext(); ) {
            if (covers(sample, later.next())) {
                later.remove();
            } else if (objectives == 2) {
                break;
            }
        }
        members.add(sample);
        if (rescale() || compromise == null) {
            compromise = null;
        } else if (covers(sample, compromise) || regret(sample) < regret(compromise)) {
            compromise = sample;
        }
        return true;
    }

    private boolean covers(Sample first, Sample second) {
        for (int k = 0; k < objectives; k++) {
            if (first.responses()[k] > second.responses()[k]) {
                return false;
            }
        }
        return true;
    }

    /** Finds the ranges of the objectives, and returns whether they have changed. */
    private boolean rescale() {
        double[] before = Vectors.join(ideal, nadir);
        Arrays.fill(ideal, Double.POSITIVE_INFINITY);
        Arrays.fill(nadir, Double.NEGATIVE_INFINITY);
        for (Sample member : objectives == 2 ? List.of(members.first(), members.last()) : members) {
            for (int k = 0; k < objectives; k++) {
                ideal[k] = Math.min(ideal[k], member.responses()[k]);
                nadir[k] = Math.max(nadir[k], member.responses()[k]);
            }
        }
        return !Arrays.equals(before, Vectors.join(ideal, nadir));
    }

    /** Returns the largest share of an objective's range by which a member is worse than that objective's best. */
    private double regret(Sample member) {
        double regret = 0;
        for (int k = 0; k < objectives; k++) {
            regret = nadir[k] > ideal[k]
                    ? Math.max(regret, (member.responses()[k] - ideal[k]) / (nadir[k] - ideal[k]))
                    : regret;
        }
        return regret;
    }

    /** Returns the member of least regret, or null if there is none. */
    public @Nullable Sample compromise() {
        if (compromise == null && !members.isEmpty()) {
            compromise = members.stream()
                    .min(Comparator.comparingDouble(this::regret))
                    .orElse(null);
        }
        return compromise;
    }

    /** Returns the members by their first objective. It is a view, which the caller does not change. */
    public NavigableSet<Sample> members() {
        return members;
    }

    /** Returns the best of each objective, as a new array. */
    public double[] ideal() {
        return ideal.clone();
    }

    /** Returns the worst of each objective on the front, as a new array. */
    public double[] nadir() {
        return nadir.clone();
    }
}
