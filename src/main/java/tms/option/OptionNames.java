package tms.option;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.strings.SafeText;
import tms.strings.Suggestions;

/** Finds the option that an unknown name stands for, by its spelling or its meaning. Names have no leading dashes. */
final class OptionNames {
    private static final int MOST_SUGGESTIONS = 3;
    private static final List<String> TRIALS = List.of("dry-run", "sim");

    /** What other programs call the same things. */
    private static final Map<String, List<String>> SYNONYMS = Map.ofEntries(
            Map.entry("dry-run", List.of("dry", "noop", "whatif", "nosend")),
            Map.entry(
                    "sim",
                    List.of(
                            "test",
                            "testing",
                            "testmode",
                            "trial",
                            "simulate",
                            "simulated",
                            "simulation",
                            "simulator")),
            Map.entry("service", List.of("urgent", "priority", "immediate", "emergency")),
            Map.entry("expires", List.of("ttl", "expiry", "expiration", "lifetime")),
            Map.entry("retries", List.of("retry", "tries", "attempts")),
            Map.entry("verbose", List.of("debug", "log")),
            Map.entry("file", List.of("csv", "input")),
            Map.entry("contacts", List.of("phonebook", "addressbook")),
            Map.entry("charset", List.of("encoding", "codepage")),
            Map.entry("station", List.of("gateway", "controlstation")),
            Map.entry("http-token-file", List.of("token", "tokenfile")));

    private OptionNames() {}

    /** Returns null if none of the names is near. */
    static @Nullable String meant(String unknown, Collection<String> names) {
        // A variable's name may have been taken for the key.
        String word = unknown.replaceFirst("(?i)^tms[_.-]", "");
        String letters = Suggestions.letters(word);
        for (String name : names) {
            if (SYNONYMS.getOrDefault(name, List.of()).contains(letters)) {
                return name;
            }
        }
        return Suggestions.closest(word, names);
    }

    /** Whether whoever wrote this name may expect that nothing is transmitted. */
    static boolean suggestsTrial(String name) {
        return meant(name, TRIALS) != null;
    }

    /** What to say of an unknown key of the configuration, whose command may be empty. */
    static String adviceOnKey(String command, String option, Commands commands) {
        if (option.indexOf('\u00A0') >= 0 || command.indexOf('\u00A0') >= 0) {
            return "it has a no-break space, as from a web page, so type the line again";
        }
        List<String> keys = meantKeys(command, option, commands);
        return keys.isEmpty() ? "'tms config' lists the keys" : "did you mean " + String.join(" or ", keys) + "?";
    }

    private static List<String> meantKeys(String command, String option, Commands commands) {
        if (Suggestions.closest(command, List.of(Configuration.TEMPLATE)) != null) {
            return List.of(Configuration.TEMPLATE + "." + SafeText.line(option));
        }
        String meantCommand = Suggestions.closest(command, commands.names());
        List<Options> models = meantCommand == null ? commands.models() : List.of(commands.model(meantCommand));
        Set<String> names = new LinkedHashSet<>(meantCommand == null ? Configuration.sharedKeys() : Set.of());
        models.forEach(model -> names.addAll(model.keys()));
        String name = meant(option, names);
        if (name == null) {
            return List.of();
        }
        if (meantCommand == null && Configuration.sharedKeys().contains(name)) {
            return List.of(name);
        }
        return models.stream()
                .filter(model -> model.keys().contains(name))
                .map(model -> model.name() + "." + name)
                .limit(MOST_SUGGESTIONS)
                .toList();
    }
}
