package tms.cli.help;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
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

    /** An option has one row for each meaning that it has. */
    private static String options(List<Options> commands) {
        Map<String, List<String>> commandsByRow = new TreeMap<>();
        for (Options command : commands) {
            for (OptionSpec option : command.spec().options()) {
                if (!option.longestName().startsWith("--help")) {
                    String row = "| `" + Manuals.usage(option) + "` | " + option.description()[0];
                    commandsByRow
                            .computeIfAbsent(row, unused -> new ArrayList<>())
                            .add(command.name());
                }
            }
        }
        var out = new StringBuilder("\n## Options\n\n| Option | Meaning | Commands |\n| --- | --- | --- |\n");
        commandsByRow.forEach((row, names) -> out.append(row + " | " + shorterList(names, commands) + " |\n"));
        return out.toString();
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
