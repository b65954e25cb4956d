package dev.chorda.cli.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.chorda.cli.Invocation;
import dev.chorda.cli.ShellModel;
import dev.chorda.support.internal.Table;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Level;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogType;

/** The report, used in Chromium as an engineer would use it. */
@Timeout(180)
class BrowserTest {
    /** It fails where x is over 8, which is beyond every design that has a value. */
    private static final String SCRIPT = """
            [ $(calc "$1 > 8") = 1 ] && echo the mesh folded over itself near the root of the flange && exit 3
            echo "{\\"mass\\": $(calc "$1 + $2"), \\"sag\\": $(calc "20 / $1"), \\"stress\\": [$(calc "1 / $2"), $(calc "2 / $1")]}"
            """;

    private static final String TABLES = """
            expression = 'mass + max(stress)'
            [outputs]
            mass = {}
            stress = {}
            [constraints]
            sag.upper = 5
            [variables]
            x = { start = 7, lower = 1, upper = 10 }
            y = { start = 5, lower = 0.2, upper = 10 }
            """;

    private static ChromeDriver browser;
    private static ShellModel study;

    @TempDir
    Path directory;

    @BeforeAll
    static void sampleSolveAndStartTheBrowser(@TempDir Path shared) throws IOException {
        File driver = Invocation.assumeInstalled("chromedriver").toFile();
        ChromeOptions options = new ChromeOptions()
                .setBinary(Invocation.assumeInstalled("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--no-sandbox",
                        "--disable-gpu",
                        "--disable-dev-shm-usage",
                        "--window-size=1280,900")
                .addArguments("--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND");
        study = new ShellModel(shared, SCRIPT, TABLES, "{x}", "{y}");
        study.run("sample", "--count", 20).expect(0);
        study.solve();
        study.run("report").expect(0);
        browser = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(driver).build(), options);
    }

    @AfterAll
    static void quit() {
        if (browser != null) {
            browser.quit();
        }
    }

    @AfterEach
    void theScriptThrewNothing() {
        assertEquals(
                List.of(),
                browser.manage().logs().get(LogType.BROWSER).getAll().stream()
                        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                        .toList());
    }

    private static void open(Path folder) {
        browser.get("about:blank");
        browser.get(folder.resolve("p-report.html").toUri().toString());
    }

    private static WebElement find(String selector) {
        WebElement element = browser.findElement(By.cssSelector(selector));
        browser.executeScript("arguments[0].scrollIntoView({block: 'center'})", element);
        return element;
    }

    private static Object js(String expression) {
        return browser.executeScript("return " + expression);
    }

    private static int number(String expression) {
        return ((Number) js(expression)).intValue();
    }

    /** A column of the table of designs. */
    private static List<String> column(int place) {
        return ((List<?>) js("[...document.querySelectorAll('#design-table tbody tr')].map(line => line.children["
                        + place + "].textContent)"))
                .stream().map(String::valueOf).toList();
    }

    private static int dotsInTheFirstScatterPlot(String labels) {
        return number("Chart.getChart(document.querySelector('#scatter canvas')).data.datasets.filter(series => /^("
                + labels + ")$/.test(series.label)).flatMap(series => series.data).length");
    }

    private static void type(String field, String text) {
        if (find("#filters").getDomAttribute("open") == null) {
            find("#filters summary").click();
        }
        find("input[aria-label='" + field + "']").sendKeys(text, Keys.TAB);
    }

    @Test
    void itSaysWhatMattersOverTheWholeBox() {
        open(study.directory);
        Object cells = js(
                "[...document.querySelectorAll('#influence-table tr')].find(line =>  line.firstChild.textContent === 'mass').textContent");
        assertTrue(String.valueOf(cells).matches("mass4[4-8]%5[2-6]%100%"), String.valueOf(cells));
        find("#affected").sendKeys("sag");
        String chart = "Chart.getChart(document.querySelector('#effect-charts canvas'))";
        assertEquals(
                "x sag", js(chart + ".options.scales.x.title.text + ' ' + " + chart + ".options.scales.y.title.text"));
        assertEquals(20 / 5.5, ((Number) js(chart + ".data.datasets[0].data[8].y")).doubleValue(), 0.2);
    }

    @Test
    void itSaysWhatHappenedInTheUsersWords() {
        open(study.directory);
        assertEquals(
                "The lowest mass + max(stress) found within every limit is 6, 51% below the start's 12.29. To gain more, try loosening the limit on sag.",
                find("#summary").getText());
        assertEquals(
                "mass + max(stress)",
                js("Chart.getChart(document.querySelector('#progress canvas')).options.scales.y.title.text"));
        assertTrue(find("#ordinate").getText().contains("max(stress)\n"));
    }

    @Test
    void typedFiltersSelectTheSameDesignsAsTheCsvEverywhere() throws IOException {
        open(study.directory);
        type("x from", "4,5");
        find("#feasible-only").click();
        List<Table.Row> kept = study.evaluations().stream()
                .filter(row -> Double.parseDouble(row.text("x")) >= 4.5
                        && row.text("violation").equals("0.0"))
                .toList();
        assertEquals(kept.stream().map(row -> row.text("evaluation")).toList(), column(0));
        assertEquals(
                kept.stream().map(row -> Double.valueOf(row.text("y"))).toList(),
                column(3).stream().map(Double::valueOf).toList());
        assertEquals(kept.size(), dotsInTheFirstScatterPlot("feasible|infeasible|failed"));
        find("#design-table th:nth-child(4)").sendKeys(Keys.ENTER);
        List<Double> sorted = column(3).stream().map(Double::valueOf).toList();
        assertEquals(sorted.stream().sorted().toList(), sorted);
        find("#reset").click();
        assertEquals(Math.min(100, study.evaluations().size()), column(0).size());
    }

    @ParameterizedTest
    @ValueSource(strings = {"#scatter canvas", "#parallel"})
    void draggingSetsAFilter(String plot) {
        open(study.directory);
        int all = number("rows.length");
        new Actions(browser)
                .moveToElement(find(plot), -60, -40)
                .clickAndHold()
                .moveByOffset(40, 60)
                .moveByOffset(40, 60)
                .release()
                .perform();
        assertTrue(number("[...document.querySelectorAll('#ranges input')].filter(input => input.value).length") >= 2);
        assertTrue(column(0).size() < all
                && find("#kept").getText().startsWith(column(0).size() + " of"));
    }

    @Test
    void pointingAndTheKeyboardMarkADesignEverywhere() {
        open(study.directory);
        find("#ordinate").sendKeys("sag");
        new Actions(browser).moveToElement(find("#scatter canvas")).perform();
        awaitTrue("marked !== null");
        assertTrue(js("Chart.getChart(document.querySelector('#scatter canvas')).tooltip.body[0].lines[0]")
                .toString()
                .startsWith("sag = "));
        new Actions(browser).moveToLocation(0, 0).perform();
        open(study.directory);
        find("#scatter canvas").sendKeys(Keys.ARROW_RIGHT, Keys.ARROW_RIGHT);
        String evaluation =
                js("document.querySelector('tr.marked td').textContent").toString();
        assertTrue(js("byId('marked').textContent").toString().startsWith("evaluation " + evaluation + ","));
        assertEquals(
                3,
                number(
                        "document.querySelectorAll('#scatter .ring:not([hidden]), #progress .ring:not([hidden])').length"));
    }

    @Test
    void failedDesignsAreDrawnAndTheirTableLetsTheKeyboardGoOn() {
        open(study.directory);
        assertEquals(number("data.failureCount"), dotsInTheFirstScatterPlot("failed"));
        assertTrue(number("data.failureCount") > 0
                && number("Chart.getChart(document.querySelector('#scatter canvas')).scales.x.max") >= 9);
        find("#failure-table th").sendKeys(Keys.TAB);
        assertEquals("reason", browser.switchTo().activeElement().getText());
    }

    @Test
    void thePlotAndItsMenusAgreeAfterAVisitElsewhere() {
        open(study.directory);
        find("#ordinate").sendKeys("sag");
        browser.get("about:blank");
        browser.navigate().back();
        assertEquals("sag", js("byId('ordinate').selectedOptions[0].text"));
        assertEquals(
                "sag", js("Chart.getChart(document.querySelector('#scatter canvas')).options.scales.y.title.text"));
    }

    @Test
    void onAPhoneInTheDarkAFingerScrollsAndNothingIsOffTheScreen() {
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 390, "height", 800, "deviceScaleFactor", 1, "mobile", true));
        browser.get("about:blank");
        browser.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", "dark"))));
        try {
            open(study.directory);
            assertEquals("rgb(20, 24, 31)", js("getComputedStyle(document.body).backgroundColor"));
            assertTrue(
                    number("Math.max(...[...document.querySelectorAll('#listing td, #failure-table td:nth-child(2)')]"
                                    + ".map(cell => cell.getBoundingClientRect().right))")
                            <= 390);
            find("#parallel");
            int before = number("scrollY");
            for (int y = 500; y >= 300; y -= 20) {
                browser.executeCdpCommand(
                        "Input.dispatchTouchEvent",
                        Map.of(
                                "type",
                                y == 500 ? "touchStart" : "touchMove",
                                "touchPoints",
                                List.of(Map.of("x", 80, "y", y))));
            }
            browser.executeCdpCommand("Input.dispatchTouchEvent", Map.of("type", "touchEnd", "touchPoints", List.of()));
            awaitTrue("scrollY > " + (before + 100));
            assertEquals(0, number("Object.keys(choices.ranges).length"));
        } finally {
            browser.get("about:blank");
            browser.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
            browser.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("features", List.of()));
        }
    }

    private static void awaitTrue(String condition) {
        long deadline = System.nanoTime() + Duration.ofSeconds(60).toNanos();
        while (!Boolean.TRUE.equals(js(condition))) {
            assertTrue(System.nanoTime() < deadline, condition);
            LockSupport.parkNanos(100_000_000);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            upper = 5     | upper = 0.5   | No design is known to meet every limit.
            start = 7, lower = 1 | start = 9, lower = 8.5 | Every evaluation failed, usually because the program ended with status 3
            """)
    void aStudyWithoutAnAnswerSaysSoAndCanBeExplored(String before, String after, String summary) throws IOException {
        ShellModel model =
                new ShellModel(directory, SCRIPT, TABLES.replace(before, after) + "[run]\nbudget = 4", "{x}", "{y}");
        model.run("solve").expect(1);
        model.run("report").expect(0);
        open(directory);
        assertTrue(
                find("#summary").getText().startsWith(summary), find("#summary").getText());
        assertFalse(column(0).isEmpty());
        find("#feasible-only").click();
        assertEquals(List.of(), column(0));
    }

    @Test
    void aHundredThousandEvaluationsCanBeFiltered() throws IOException {
        Invocation.of("report", ReportTest.aHundredThousandEvaluations(directory))
                .expect(0);
        open(directory);
        assertTrue(find("#counts").getText().startsWith("100000 evaluations"));
        type("x3 to", "0.25");
        assertEquals(0.25, (double) number("rows.filter(isKept).length") / number("rows.length"), 0.03);
        assertTrue(column(5).size() == 100 && column(5).stream().allMatch(value -> Double.parseDouble(value) <= 0.25));
    }

    @Test
    void anOpenPageKeepsUpWithARunAndKeepsItsFilters() throws Exception {
        Path hold = Files.writeString(directory.resolve("hold"), "");
        ShellModel model = new ShellModel(
                directory,
                "while [ -f hold ] && [ $(wc -l < calls) -gt 3 ]; do sleep 0.1; done\n" + SCRIPT,
                TABLES + "[run]\nbudget = 8",
                "{x}",
                "{y}");
        CompletableFuture<Invocation> solving = CompletableFuture.supplyAsync(() -> model.run("solve"));
        try {
            while (!Files.exists(directory.resolve("p-report.html")) && !solving.isDone()) {
                Thread.sleep(100);
            }
            open(directory);
            assertEquals(3, number("data.count"));
            type("y to", "9");
            Invocation.of(new ProcessBuilder(Invocation.inNewJvm("solve", model.file.toString())))
                    .expect(2, "in use by another run");
        } finally {
            Files.delete(hold);
        }
        solving.get().expect(0);
        awaitTrue("typeof data !== 'undefined' && data.count === 8 && byId('kept').textContent !== ''");
        assertEquals("9", find("input[aria-label='y to']").getDomProperty("value"));
        assertFalse(find("#counts").getText().contains("reloads"));
    }

    @Test
    void theTimeLineHasABarForEachEvaluationInALaneForEachWorker() throws IOException {
        ShellModel model = new ShellModel(
                directory,
                "sleep 0.2\n" + SCRIPT,
                TABLES + "[run]\nmethod = 'cma-es'\nworkers = 3\nbudget = 13",
                "{x}",
                "{y}");
        model.run("solve");
        model.run("report").expect(0);
        open(directory);
        assertTrue(
                find("#busy").getText().startsWith("The 3 workers were busy for "),
                find("#busy").getText());
        assertEquals(13, number("placesIn(Chart.getChart(document.querySelector('#workers canvas'))).length"));
    }
}
