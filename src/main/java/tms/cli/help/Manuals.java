package tms.cli.help;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;
import tms.option.Options;

/** The man pages, from the commands' models. */
public final class Manuals {
    private Manuals() {}

    public static String overview(String summary, List<Options> commands, List<String> examples) {
        var out = heading("tms", summary).append("tms COMMAND [OPTIONS] [ARGUMENTS]\n.SH COMMANDS\n");
        for (Options command : commands) {
            item(out, "tms-" + command.spec().name() + "(1)", command.summary());
        }
        out.append(".SH EXIT STATUS\n");
        item(out, "0", "Success.");
        item(out, "1", "Something was not delivered, did not answer or did not decode.");
        item(out, "2", "Bad usage or input. Nothing was sent.");
        item(out, "3", "A fault on this machine: no route, a taken port, an unreadable file.");
        out.append(".SH FILES\n");
        item(out, "$XDG_CONFIG_HOME/tms/tms.properties", "Defaults, such as cai=13 or send.timeout=30.");
        item(
                out,
                "$XDG_STATE_HOME/tms",
                "The outbox, sequence numbers, pacing, and the socket by which commands share the port.");
        return out + examples(examples);
    }

    public static String page(Options command) {
        var out = heading("tms-" + command.spec().name(), command.summary());
        out.append(Help.forms(command).stream().map(Manuals::roff).collect(Collectors.joining("\n.br\n")))
                .append("\n.SH DESCRIPTION\n");
        out.append(Stream.of(command.spec().usageMessage().description())
                .map(Manuals::roff)
                .collect(Collectors.joining("\n.PP\n")));
        out.append("\n.SH OPTIONS\n");
        command.sections().forEach((heading, options) -> {
            out.append(".SS ").append(heading).append('\n');
            options.forEach(option -> item(out, usage(option), option.description()[0]));
        });
        return out + examples(command.examples()) + ".SH SEE ALSO\n.BR tms (1)\n";
    }

    static String usage(OptionSpec option) {
        return String.join(", ", option.names()) + (option.arity().max() > 0 ? " " + option.paramLabel() : "");
    }

    private static StringBuilder heading(String name, String summary) {
        return new StringBuilder(".TH " + name.toUpperCase(Locale.ROOT) + " 1\n.SH NAME\n"
                + roff(name + " - " + summary) + "\n.SH SYNOPSIS\n");
    }

    private static void item(StringBuilder out, String term, String meaning) {
        out.append(".TP\n\\fB")
                .append(roff(term))
                .append("\\fR\n")
                .append(roff(meaning))
                .append('\n');
    }

    private static String examples(List<String> examples) {
        return ".SH EXAMPLES\n.nf\n" + roff(String.join("\n", examples)) + "\n.fi\n";
    }

    private static String roff(String text) {
        return text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
    }
}
