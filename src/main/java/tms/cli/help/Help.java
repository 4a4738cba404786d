package tms.cli.help;

import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import tms.input.Options;

/** {@code --help}. */
public final class Help {
    private static final int WIDTH = 80;

    private Help() {}

    public static String overview(String summary, List<Options> commands, List<String> examples) {
        var out = new StringBuilder(summary + "\n\nUsage: tms COMMAND [OPTIONS] [ARGUMENTS]\n       tms --version\n"
                + examples(examples) + "\nCommands:\n");
        for (Options command : commands) {
            out.append("  ")
                    .append((command.spec().name() + " ".repeat(12)).substring(0, 12))
                    .append(command.summary())
                    .append('\n');
        }
        out.append("""

        'tms COMMAND --help' tells more. Exit codes: 0 success; 1 not delivered, no
        answer or not decoded; 2 bad usage, nothing sent; 3 a fault on this machine.
        """);
        return out.toString();
    }

    public static String of(Options command) {
        CommandSpec spec = command.spec();
        spec.usageMessage().width(WIDTH).longOptionsMaxWidth(24).sortOptions(false);
        spec.parser().separator(" ");
        var help = new CommandLine.Help(spec, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
        var out = new StringBuilder(
                command.summary() + "\n\nUsage: " + String.join("\n       ", forms(command)) + "\n\n");
        out.append(help.description()).append(examples(command.examples()));
        command.sections()
                .forEach((heading, options) ->
                        out.append('\n').append(heading).append(":\n").append(help.optionListExcludingGroups(options)));
        return out.toString();
    }

    static List<String> forms(Options command) {
        return Stream.of(command.spec().usageMessage().customSynopsis())
                .map(form -> "tms " + command.spec().name() + " " + form)
                .toList();
    }

    private static String examples(List<String> examples) {
        return "\nExamples:\n  " + String.join("\n  ", examples) + "\n";
    }
}
