package dev.chorda.support.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;

/** A report in one file that opens offline: its markup, Chart.js, its data as JSON, and the script that draws it. */
public final class HtmlPage {
    private static final String CHART_JS = "META-INF/resources/webjars/chart.js/4.5.1/dist/chart.umd.js";

    @SuppressWarnings("InlineFormatString") // It reads better apart.
    private static final String PAGE = """
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>%1$s</title><style>%2$s</style></head>
            <body><h1>%1$s</h1>
            %3$s
            <script type="application/json" id="data">%4$s</script>
            <script>%5$s</script>
            <script>%6$s%7$s</script>
            </body></html>
            """;

    private HtmlPage() {}

    /**
     * Writes the page whose markup and script are the resources {@code name.html} and {@code name.js} beside a class.
     *
     * @param parts the scripts {@code name-part.js} on which that one builds
     */
    public static void write(Path file, String title, Class<?> owner, String name, Object data, String... parts)
            throws IOException {
        StringBuilder script = new StringBuilder();
        for (String part : parts) {
            script.append(resource(owner, name + "-" + part + ".js"));
        }
        // No text of the user's can close the script element, since JSON may spell any character as an escape.
        String json = new ObjectMapper().writeValueAsString(data).replace("<", "\\u003c");
        String chartJs;
        try (InputStream in = HtmlPage.class.getClassLoader().getResourceAsStream(CHART_JS)) {
            chartJs = text(in, CHART_JS).replaceAll("//# sourceMappingURL=.*", "");
        }
        OutputFile.write(
                file,
                String.format(
                        Locale.ROOT,
                        PAGE,
                        StringEscapeUtils.escapeHtml4(title),
                        resource(HtmlPage.class, "page.css"),
                        resource(owner, name + ".html"),
                        json,
                        chartJs,
                        resource(HtmlPage.class, "page.js"),
                        script + resource(owner, name + ".js")));
    }

    private static String resource(Class<?> owner, String name) throws IOException {
        try (InputStream in = owner.getResourceAsStream(name)) {
            return text(in, name);
        }
    }

    private static String text(@Nullable InputStream in, String name) throws IOException {
        if (in == null) {
            throw new IOException("the resource " + name + " is missing from the class path");
        }
        return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
}
