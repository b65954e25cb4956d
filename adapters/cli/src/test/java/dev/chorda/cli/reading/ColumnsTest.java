package dev.chorda.cli.reading;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnsTest {
    private static double[] column(String name, String text) throws IOException {
        return new Columns(Path.of("out"), text.replace('~', '\n').replace('>', '\t'), List.of(name)).of(name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            h       | t,h~0,1.5~1,-2
            h       | Title~~T;H [m]~s;m~0;1,5~1;-2
            h       | t>h>note~0>1.5>a b~1>-2>
            h       | h~1.5~-2
            h       | t, h~0, 1.5~1, -2
            h       | the h of it~ t    h~ s    m~-------~ 0  1.5D0~ 1  -2~done in 3 s
            h       | t [s]  h [m]~0 1.5~~page two~t [s]  h [m]~1 -2
            h       | node h~N1 1.5~N2 -2
            v(out)  | ` #Time  v(in) v(out)~ 0. 1. 1.5~ 1. 1. -2.`
            2       | a run~0 1.5~1 -2
            flow_rate | t,Flow rate (l/s)~0,1.5~1,-2
            """)
    void readsAColumnAsProgramsAndSpreadsheetsWriteIt(String name, String text) throws IOException {
        assertArrayEquals(new double[] {1.5, -2}, column(name, text));
    }

    @Test
    void timesAreSecondsAndGapsAreNaN() throws IOException {
        assertArrayEquals(
                new double[] {86_400, 86_460, 86_400.5, 95_400, Double.NaN, Double.NaN},
                column("t", "t,k~1970-01-02,1~1970-01-02 00:01,1~1970-01-02T01:00:00.5+01:00,1~26:30:00,1~,1~NaN,1"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            t h~0 1~1                   | line 3: the row has 1 cells
            t h~0 1~warning~1 2         | line 4: words stand between
            title~t h~0 1~1 *****       | line 4: h is '*****'
            t,h~0,1~Total,1             | line 3: 'Total' seems to sum up
            t h~0 0.~20.u 5.u~0.1 2     | line 3: h is '5.u'
            t,h~0,01/02/2024            | can be read in two ways
            t,h [m],h [mm]~0,1,1000     | several columns
            t,h~0,1 m~1,2 mm            | in m and mm
            t,h                         | has no rows
            """)
    void whatCouldBeMisreadIsRefused(String text, String message) {
        String given = assertThrows(IOException.class, () -> column("h", text)).getMessage();
        assertTrue(given.contains(message), given);
    }
}
