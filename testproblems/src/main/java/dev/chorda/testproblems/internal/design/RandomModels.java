package dev.chorda.testproblems.internal.design;

import dev.chorda.testproblems.internal.design.Design.Limit;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/** Four textbook models of stock, projects and queues, each with its seeds in the solver's hands and without. */
public final class RandomModels {
    private RandomModels() {}

    public static List<RandomModel> all() {
        List<RandomModel> seeded = List.of(
                new RandomModel(
                        "bakery",
                        filled(4, 10),
                        filled(4, 150),
                        filled(4, 100),
                        RandomModels::bakery,
                        Limit.atLeast(0.92),
                        259.5,
                        true),
                new RandomModel(
                        "inventory",
                        new double[] {10, 20},
                        new double[] {600, 900},
                        new double[] {400, 150},
                        RandomModels::inventory,
                        Limit.atMost(0.05),
                        460.1,
                        true),
                new RandomModel(
                        "project",
                        filled(8, 0.2),
                        filled(8, 6),
                        filled(8, 0.6),
                        RandomModels::project,
                        Limit.atMost(7),
                        17.80,
                        true),
                new RandomModel(
                        "tandem",
                        filled(3, 1.1),
                        filled(3, 6),
                        filled(3, 4),
                        RandomModels::tandem,
                        Limit.atMost(2.5),
                        14.06,
                        true));
        return Stream.concat(seeded.stream(), seeded.stream().map(RandomModel::blind))
                .toList();
    }

    private static double[] filled(int length, double value) {
        double[] filled = new double[length];
        Arrays.fill(filled, value);
        return filled;
    }

    /** Inversion takes one number from the stream, so that the streams of two designs stay in step. */
    private static double exponential(RandomGenerator random) {
        return -StrictMath.log1p(-random.nextDouble());
    }

    /** A newsvendor with four products and lognormal demands, over twenty days: the daily cost, and the share of demand that is met. */
    private static double[] bakery(double[] baked, RandomGenerator random) {
        double[] medians = {40, 25, 60, 15};
        double[] costs = {1, 2, 0.6, 3};
        double[] penalties = {2.2, 3.5, 1.5, 7};
        double cost = 0;
        double wanted = 0;
        double sold = 0;
        for (int day = 0; day < 20; day++) {
            for (int j = 0; j < baked.length; j++) {
                double demand = medians[j] * StrictMath.exp(0.4 * random.nextGaussian());
                cost += costs[j] * baked[j] + penalties[j] * Math.max(0, demand - baked[j]);
                wanted += demand;
                sold += Math.min(demand, baked[j]);
            }
        }
        return new double[] {cost / 20, sold / wanted};
    }

    /** An (s, S) policy over a hundred weeks of exponential demand: the weekly cost, and the share of demand that waits. */
    private static double[] inventory(double[] x, RandomGenerator random) {
        double full = x[0] + x[1];
        double stock = full;
        double cost = 0;
        double waiting = 0;
        for (int week = 0; week < 100; week++) {
            stock -= 100 * exponential(random);
            waiting += Math.max(0, -stock);
            cost += Math.max(0, stock) + (stock < x[0] ? 900 : 0);
            stock = stock < x[0] ? full : stock;
        }
        return new double[] {cost / 100, waiting / 1e4};
    }

    /** A network of eight tasks with exponential lengths, ten times over: the cost of haste, and the mean longest path. */
    private static double[] project(double[] means, RandomGenerator random) {
        double[] haste = {3, 5, 1, 2, 4, 2, 3, 1};
        double length = 0;
        for (int k = 0; k < 10; k++) {
            double[] t =
                    Arrays.stream(means).map(mean -> mean * exponential(random)).toArray();
            double middle = Math.max(t[0] + t[2], t[1]);
            length += Math.max(Math.max(t[0] + t[3], middle + t[4]) + t[6], middle + t[5] + t[7]) / 10;
        }
        double cost = length / 2;
        for (int j = 0; j < means.length; j++) {
            cost += haste[j] / means[j];
        }
        return new double[] {cost, length};
    }

    /** Two hundred jobs through three exponential servers, by Lindley's recursion: the cost of speed, and the mean stay. */
    private static double[] tandem(double[] speeds, RandomGenerator random) {
        double[] free = new double[speeds.length];
        double arrival = 0;
        double stay = 0;
        for (int job = 0; job < 200; job++) {
            arrival += exponential(random);
            double time = arrival;
            for (int j = 0; j < speeds.length; j++) {
                time = Math.max(time, free[j]) + exponential(random) / speeds[j];
                free[j] = time;
            }
            stay += (time - arrival) / 200;
        }
        return new double[] {3 * speeds[0] + speeds[1] + 2 * speeds[2] + stay / 2, stay};
    }
}
