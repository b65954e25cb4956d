package dev.chorda.benchmarks;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.benchmarks.Pairing.Trace;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TransferTest {
    @Test
    void newuoaWithoutArgumentsStopsBeforeBobyqaWithGoodRadii() {
        int stockCount = 0;
        int ourCount = 0;
        for (int seed = 1; seed <= 7; seed++) {
            Use transfer = Transfer.use(new Random(new Random(seed).nextLong()));
            Trace stock = Pairing.PLAIN_NEWUOA.run(transfer, true);
            Trace ours = Pairing.PLAIN_NEWUOA.run(transfer, false);
            assertTrue(ours.answer() <= stock.answer());
            stockCount += stock.values().size();
            ourCount += ours.values().size();
        }
        assertTrue(ourCount < 0.8 * stockCount, ourCount + " and " + stockCount);
    }
}
