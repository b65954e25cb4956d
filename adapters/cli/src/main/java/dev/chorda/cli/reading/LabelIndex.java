package dev.chorda.cli.reading;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where each of many labels stands in a text, found in one pass, so that no pattern has to read all of the text. */
final class LabelIndex {
    /** A node of the trie of the labels. */
    private static final class Node {
        final Map<Character, Node> children = new HashMap<>();
        IntStream.@Nullable Builder places;
    }

    private final Map<String, int[]> places = new HashMap<>();

    LabelIndex(String text, Set<String> labels) {
        Node root = new Node();
        BitSet initials = new BitSet();
        Map<String, IntStream.Builder> found = new HashMap<>();
        for (String label : labels) {
            Node node = root;
            for (int k = 0; k < label.length(); k++) {
                node = node.children.computeIfAbsent(label.charAt(k), any -> new Node());
            }
            node.places = IntStream.builder();
            found.put(label, node.places);
            initials.set(label.charAt(0));
        }
        for (int start = 0; start < text.length() && !labels.isEmpty(); start++) {
            Node node = initials.get(text.charAt(start)) ? root : null;
            for (int k = start; node != null && k < text.length(); k++) {
                node = node.children.get(text.charAt(k));
                if (node != null && node.places != null) {
                    node.places.add(start);
                }
            }
        }
        found.forEach((label, starts) -> places.put(label, starts.build().toArray()));
    }

    /** The first place of one of the labels from here on, or -1. */
    int next(String label, int from) {
        int[] all = Objects.requireNonNull(places.get(label));
        int found = Arrays.binarySearch(all, from);
        int index = found < 0 ? -found - 1 : found;
        return index < all.length ? all[index] : -1;
    }
}
