package tms.cli.help;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;
import tms.option.Configuration;
import tms.option.Options;

/** The manual's page of commands, options and configuration keys, in Markdown. */
public final class Reference {
    private Reference() {}

    public static String of(List<Options> commands) {
        return """
                # Commands and options

                This page is generated from the code. `tms COMMAND --help-all` and the man pages add examples. Defaults are in brackets.
                """ + commands(commands) + options(commands) + keys();
    }

    private static String commands(List<Options> commands) {
        var out = new StringBuilder("\n## Commands\n");
        for (Options command : commands) {
            out.append("\n" + command.summary() + "\n\n");
            Help.forms(command).forEach(form -> out.append("    " + form + "\n"));
        }
        return out.toString();
    }

    /** An option stands once for each meaning that it has, under the commands that share it. Those of the most come first. */
    private static String options(List<Options> commands) {
        Map<String, List<String>> commandsByItem = new LinkedHashMap<>();
        for (Options command : commands) {
            for (OptionSpec option : command.spec().options()) {
                if (!option.longestName().startsWith("--help")) {
                    String item = "- `" + Manuals.usage(option) + "`: " + option.description()[0] + "\n";
                    commandsByItem
                            .computeIfAbsent(item, unused -> new ArrayList<>())
                            .add(command.name());
                }
            }
        }
        Map<List<String>, String> itemsByCommands = new LinkedHashMap<>();
        commandsByItem.forEach((item, names) -> itemsByCommands.merge(names, item, String::concat));
        return itemsByCommands.keySet().stream()
                .sorted(Comparator.comparing(names -> -names.size()))
                .map(names -> "\n### Of " + shorterList(names, commands) + "\n\n" + itemsByCommands.get(names))
                .collect(Collectors.joining("", "\n## Options\n", ""));
    }

    private static String shorterList(List<String> names, List<Options> commands) {
        List<String> others = commands.stream()
                .map(Options::name)
                .filter(name -> !names.contains(name))
                .toList();
        return others.size() + 2 < names.size() ? "all but " + String.join(", ", others) : String.join(", ", names);
    }

    private static String keys() {
        return "\n## Configuration keys\n\nIn the [configuration](configuration.md), these options need no command before their key:\n"
                + asCode(Configuration.sharedKeys().stream())
                + ".\n\nThese variables set the options of the same names:\n"
                + asCode(Configuration.sharedKeys().stream()
                        .map(Configuration::variable)
                        .filter(Objects::nonNull))
                + ".\n";
    }

    private static String asCode(Stream<String> words) {
        return words.map(word -> "`" + word + "`").collect(Collectors.joining(", "));
    }
}
