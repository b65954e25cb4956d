package dev.chorda.testproblems.internal.sif;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;

/** Carries out the loops and parameter assignments of a section, and hands on its other cards. */
final class Loops {
    private final Parameters parameters;
    private long steps;

    Loops(Parameters parameters) {
        this.parameters = parameters;
    }

    void run(List<Card> cards, Consumer<Card> action) {
        run(cards, loopEnds(cards), 0, cards.size(), action);
    }

    /** For each DO card, the index of the card that closes it: OD closes one loop, and ND all that are open. */
    private static int[] loopEnds(List<Card> cards) {
        int[] ends = new int[cards.size()];
        Deque<Integer> open = new ArrayDeque<>();
        for (int i = 0; i < cards.size(); i++) {
            Card card = cards.get(i);
            if (card.code().equals("DO")) {
                open.push(i);
                Limits.require(open.size(), Limits.LOOP_DEPTH, "nested loops", card);
            } else if (card.code().equals("OD") && !open.isEmpty()) {
                ends[open.pop()] = i;
            } else if (card.code().equals("ND")) {
                while (!open.isEmpty()) {
                    ends[open.pop()] = i;
                }
            }
        }
        if (!open.isEmpty()) {
            throw cards.get(open.pop()).error("this loop is not closed by OD or ND before its section ends");
        }
        return ends;
    }

    private void run(List<Card> cards, int[] ends, int from, int to, Consumer<Card> action) {
        int next = from;
        while (next < to) {
            int index = next++;
            Card card = cards.get(index);
            Limits.require(++steps, Limits.STEPS, "steps in loops", card);
            switch (card.code()) {
                case "DO" -> {
                    repeat(cards, ends, index, action);
                    next = ends[index] + 1;
                }
                case "DI" -> throw card.error("a DI line must directly follow its DO line");
                case "OD", "ND" -> {}
                default -> {
                    if (!parameters.assign(card)) {
                        action.accept(card);
                    }
                }
            }
        }
    }

    private void repeat(List<Card> cards, int[] ends, int index, Consumer<Card> action) {
        Card loop = cards.get(index);
        Card following = cards.get(index + 1);
        boolean hasStride = following.code().equals("DI");
        long stride = hasStride ? parameters.integer(following, following.name3()) : 1;
        if (stride == 0) {
            throw following.error("a loop with a step of 0 would never end");
        }
        long first = parameters.integer(loop, loop.name3());
        long passes = Math.max(0, (parameters.integer(loop, loop.name5()) - first + stride) / stride);
        steps += passes;
        Limits.require(steps, Limits.STEPS, "steps in loops", loop);
        for (long pass = 0; pass < passes; pass++) {
            parameters.setInteger(loop.name2(), (int) (first + pass * stride));
            run(cards, ends, index + (hasStride ? 2 : 1), ends[index], action);
        }
    }
}
