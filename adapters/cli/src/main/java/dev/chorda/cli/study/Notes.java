package dev.chorda.cli.study;

import dev.chorda.Journal;
import java.util.LinkedHashMap;
import java.util.Map;

/** What the command keeps in a journal's notes, each of one name: a topic, the name, a colon and a text without one. */
enum Notes {
    /** What stands around the numbers that a pattern finds. */
    PRINTED("printed "),

    /** The unit that a table gives a column. */
    UNIT("unit of "),

    /** A series that follows the named outputs, in their order, with a hash of how it is read. */
    SERIES("series ");

    private final String topic;

    Notes(String topic) {
        this.topic = topic;
    }

    Journal addTo(Journal journal, Map<String, ?> texts) {
        Journal noted = journal;
        for (Map.Entry<String, ?> text : texts.entrySet()) {
            noted = noted.noting(topic + text.getKey() + ": " + text.getValue());
        }
        return noted;
    }

    /** The latest text for each name in an entry's run. */
    Map<String, String> in(Journal.Entry entry) {
        Map<String, String> texts = new LinkedHashMap<>();
        for (String note : entry.notes()) {
            int colon = note.lastIndexOf(": ");
            if (note.startsWith(topic) && colon >= topic.length()) {
                texts.put(note.substring(topic.length(), colon), note.substring(colon + 2));
            }
        }
        return texts;
    }
}
