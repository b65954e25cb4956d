package dev.chorda.internal.strategy.pareto;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Whose turn it is: the move that has lately gained the most for each evaluation, unless one is below its least share.
 */
final class Turns {
    /** The weight of a move's earlier turns after each new one. */
    private static final double MEMORY = 0.6;

    /** Of the open volume: what the first turn of a move is hoped to gain. */
    private static final double HOPE = 3e-3;

    /** A move, with what it has cost and lately gained. */
    static final class Player {
        final Move move;
        private final double leastShare;
        private final double stake;
        private double effort;
        private double recentGain;
        private double recentEffort;

        private Player(Move move, double leastShare, double stake) {
            this.move = move;
            this.leastShare = leastShare;
            this.stake = stake;
        }

        private double rate() {
            return recentEffort > 0 ? recentGain / recentEffort : HOPE / Math.max(1, stake);
        }
    }

    private final List<Player> players = new ArrayList<>();
    private double effort;

    /** Takes a move whose least share gives it a turn only once that covers a stake, in evaluations. */
    Turns add(Move move, double leastShare, double stake) {
        players.add(new Player(move, leastShare, stake));
        return this;
    }

    Player next() {
        return players.stream()
                .filter(player -> player.effort + player.stake <= player.leastShare * effort)
                .findFirst()
                .orElse(Collections.max(players, Comparator.comparingDouble(Player::rate)));
    }

    void record(Player player, double gain, double cost) {
        effort += cost;
        player.effort += cost;
        player.recentGain = MEMORY * player.recentGain + gain;
        player.recentEffort = MEMORY * player.recentEffort + cost;
    }

    /** Returns the cost of all turns. */
    double effort() {
        return effort;
    }
}
