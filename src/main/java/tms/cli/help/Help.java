package tms.cli.help;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import tms.option.Options;
import tms.strings.Wording;

/** {@code --help}. */
public final class Help {
    private static final int WIDTH = 80;

    private Help() {}

    /**
     * The commands under the headings of their jobs.
     *
     * @param all whether those of the last heading get a line each, too
     */
    public static String overview(String summary, Map<String, List<Options>> jobs, List<String> examples, boolean all) {
        var out = new StringBuilder(summary + "\nUsage: tms COMMAND [OPTIONS] [ARGUMENTS]\n\n");
        int headingsLeft = jobs.size();
        for (Map.Entry<String, List<Options>> job : jobs.entrySet()) {
            out.append(job.getKey()).append(':');
            if (--headingsLeft == 0 && !all) {
                job.getValue().forEach(command -> out.append(' ').append(command.name()));
            } else {
                job.getValue()
                        .forEach(command -> out.append("\n  ")
                                .append(Wording.pad(command.name(), 12))
                                .append(command.summary()));
            }
            out.append('\n');
        }
        out.append(examples(all ? examples : firstTwo(examples)));
        if (all) {
            out.append("""

        'tms --version' prints the version. Exit codes: 0 success; 1 not delivered, no
        answer or not decoded; 2 bad usage, nothing sent; 3 a fault on this machine.
        """);
        }
        return out + "More: tms COMMAND --help, tms --help-all, and the manual (man tms, or docs/).\n";
    }

    /** What fits one screen: the options that most people need, and two examples. */
    public static String brief(Options command) {
        CommandLine.Help help = layout(command);
        List<OptionSpec> usual = command.usualOptions();
        return heading(command, help)
                + (usual.isEmpty() ? "" : "\n" + help.optionListExcludingGroups(usual))
                + examples(firstTwo(command.examples()))
                + "More: tms " + command.name() + " --help-all; the manual: man tms-" + command.name()
                + ", or docs/.\n";
    }

    public static String full(Options command) {
        CommandLine.Help help = layout(command);
        var out = new StringBuilder(heading(command, help) + examples(command.examples()));
        command.sections()
                .forEach((heading, options) ->
                        out.append('\n').append(heading).append(":\n").append(help.optionListExcludingGroups(options)));
        return out.toString();
    }

    private static CommandLine.Help layout(Options command) {
        CommandSpec spec = command.spec();
        spec.usageMessage().width(WIDTH).longOptionsMaxWidth(24).sortOptions(false);
        spec.parser().separator(" ");
        return new CommandLine.Help(spec, CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
    }

    private static String heading(Options command, CommandLine.Help help) {
        return command.summary() + "\n\nUsage: " + String.join("\n       ", forms(command)) + "\n\n"
                + help.description();
    }

    private static List<String> firstTwo(List<String> examples) {
        return examples.subList(0, Math.min(2, examples.size()));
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
