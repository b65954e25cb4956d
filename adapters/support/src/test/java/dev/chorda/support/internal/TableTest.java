package dev.chorda.support.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    @TempDir
    Path directory;

    private Table read(String text, Charset charset) throws IOException {
        return Table.read(Files.writeString(directory.resolve("t.csv"), text, charset), "name", "value");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,value\ncafé,-1234.5\n",
                "A title\r\n\r\nName;VALUE;\r\n;;\r\ncafé;-1234,5;\r\n",
                "\"notes, if any\",name,value\n,café,-1234.5\n",
                "sep=;\nvalue;name\n-1.234,5;café",
                "name\tvalue\rcafé\t-1 234,5\r",
                "\"name\", \"value\"\n café , \"-1,234.5\"\n"
            })
    void readsWhatSpreadsheetsSave(String text) throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16", "windows-1252")) {
            List<Table.Row> rows = read(text, Charset.forName(charset)).rows();
            assertEquals(1, rows.size());
            assertEquals("café", rows.get(0).text("name"));
            assertEquals(-1234.5, rows.get(0).number("value").orElseThrow());
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "name,value\n\na,\"1,234\"\n",
                "name;value\nb;0,5\na;1.234\n",
                "name,value\n\na,1,5\n",
                "name,value\n\na,1d\n",
                "name,value,\n\na,1,5\n",
                "\n\nname,value,Value\na,1,2\n",
                "name,value\n\n\"a,1\n"
            })
    void namesTheLineRatherThanGuess(String text) {
        IOException error = assertThrows(IOException.class, () -> {
            for (Table.Row row : read(text, StandardCharsets.UTF_8).rows()) {
                row.number("value");
            }
        });
        assertTrue(error.getMessage().contains("line 3"), error.getMessage());
    }

    @Test
    void strayQuotationMarksInTabSeparatedTextSwallowNoRow() throws IOException {
        assertEquals(List.of("\" so", "it goes \""), names("name\tvalue\n\" so\t0\nit goes \"\t1\n"));
        assertEquals(List.of("\" so", "it goes"), names("value\tname\n0\t\" so\n1\tit goes\n"));
        assertEquals(List.of("a \"so\"\nb"), names("name\tvalue\n\"a \"\"so\"\"\nb\"\t0\n"));
    }

    @Test
    void aQuotedCellMayHoldTabsAndLineBreaks() throws IOException {
        assertEquals(List.of("a\tb\nc", "d"), names("name\tvalue\n\"a\tb\nc\"\t0\nd\t1\n"));
        assertEquals(List.of("a\nb\tc", "d"), names("name\tvalue\n\"a\nb\tc\"\tgood\nd\tbad\n"));
        assertEquals(
                List.of("stars:\t5\nfine", "a", "b", "c"),
                names("name\tvalue\n\"stars:\t5\nfine\"\t1\na\t0\nb\t1\nc\t0\n"));
    }

    private List<String> names(String text) throws IOException {
        return read(text, StandardCharsets.UTF_8).rows().stream()
                .map(row -> row.text("name"))
                .toList();
    }

    @Test
    void writtenTextComesBackAndIsNoFormula() throws IOException {
        for (String text : List.of("=1+1", "-x", "'quoted", "a,\"b\"")) {
            Table.Row row = read("name,value\n" + Csv.line(List.of(text, -1.5)), StandardCharsets.UTF_8)
                    .rows()
                    .get(0);
            assertFalse("=-".contains(row.text("name").substring(0, 1)));
            assertEquals(text, Csv.unguarded(row.text("name")));
            assertEquals("-1.5", row.text("value"));
        }
    }
}
