package tms.message;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Suggestions;

/** The names of a table's columns, or the keys of a JSON row. Case, spaces and punctuation do not count. */
final class Header {
    /** In a header's score, a known name outweighs any number of others, and any number of rows without a header. */
    private static final int KNOWN_NAME = 1 << 15;

    private final List<String> headings;
    private final boolean hasIds;
    private final List<String> keys = new ArrayList<>();

    /** The names that have been looked for, as each row does again. */
    private final Map<String, Integer> places = new HashMap<>();

    Header(List<String> headings) {
        this.headings = headings;
        for (String heading : headings) {
            keys.add(Suggestions.letters(heading));
        }
        // RadioReference lists talkgroups.
        if (keys.contains("alphatag") && keys.contains("decimal")) {
            keys.set(keys.indexOf("decimal"), "talkgroup");
        }
        hasIds = IntStream.range(0, size()).anyMatch(this::namesParty);
    }

    /** How much a row is like a header; 0 if it is none. A label such as "To:" in a title counts half. */
    static int score(Row row) {
        var header = new Header(row.cells());
        int score = row.width();
        for (int at = 0; at < Math.min(header.size(), KNOWN_NAME / 2); at++) {
            if (header.column(at) != null) {
                score += header.heading(at).endsWith(":") ? KNOWN_NAME / 2 : KNOWN_NAME;
            }
        }
        return header.hasIds() || header.keys.contains("name") ? score : 0;
    }

    /** Without IDs, a list's rows are found by their names. */
    boolean hasIds() {
        return hasIds;
    }

    boolean namesParty(int at) {
        Column column = column(at);
        return column != null && column.namesParty();
    }

    int size() {
        return keys.size();
    }

    List<String> headings() {
        return headings;
    }

    String heading(int at) {
        return headings.get(at);
    }

    /** Empty if there is no such column. */
    String key(int at) {
        return at >= 0 && at < size() ? keys.get(at) : "";
    }

    @Nullable
    Column column(int at) {
        return Column.withKey(key(at));
    }

    /** Where each column of this kind is. */
    List<Integer> all(Column column) {
        List<Integer> found = new ArrayList<>();
        for (String key : column.keys) {
            if (keys.contains(key)) {
                found.add(find(key));
            }
        }
        return found;
    }

    /** Where the first of them is, or -1. */
    int find(Column column) {
        List<Integer> found = all(column);
        return found.isEmpty() ? -1 : found.get(0);
    }

    /** Where the column with this name is, or -1. */
    int find(String name) {
        return places.computeIfAbsent(name, this::search);
    }

    private int search(String name) {
        String key = Suggestions.letters(name);
        if (key.isEmpty()) {
            return headings.indexOf(name);
        }
        int at = keys.indexOf(key);
        if (at != keys.lastIndexOf(key)) {
            throw new BadInputException("two columns are named " + SafeText.quote(heading(at)) + "; rename one");
        }
        return at;
    }
}
