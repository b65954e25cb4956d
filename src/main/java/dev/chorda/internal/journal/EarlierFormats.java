package dev.chorda.internal.journal;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Converts the headers of earlier formats as they are read, so that no other class knows those. */
final class EarlierFormats {
    /** The command once took a template for a fact of the simulator. It is now a file, whose edits a check judges. */
    private static final Pattern TEMPLATE = Pattern.compile("simulator template (.*) with hash (-?\\d+)");

    private EarlierFormats() {}

    /** Takes the present problem's header, which has no lines if there is none. */
    static Header converted(Header written, Header now) {
        Header second = written.all(Header.REVISION).isEmpty() ? new FormatOne(written, now).converted() : written;
        Set<String> stillFacts = Set.copyOf(now.all(Header.SIMULATOR));
        List<String> lines = second.lines().stream()
                .map(line -> {
                    Matcher template = TEMPLATE.matcher(line);
                    return template.matches() && !stillFacts.contains(line.substring(line.indexOf(' ') + 1))
                            ? Header.FILE + " " + template.group(2) + " the template " + template.group(1)
                            : line;
                })
                .toList();
        return new Header(second.release(), second.method(), lines, second.start());
    }
}
