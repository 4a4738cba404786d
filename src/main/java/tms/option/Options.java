package tms.option;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;
import tms.message.TargetWords;
import tms.strings.BadInputException;

/**
 * Builds one command's picocli model. It is built in code because reading annotations takes half as long again as
 * starting the JVM.
 */
public final class Options {
    /** Hides the dash of a text such as "-5 degrees" from the parser. No argument can hold this character. */
    private static final String MASK = "\0";

    /** What people type who expect the targets or the text to be options. */
    private static final Set<String> NO_OPTIONS =
            Set.of("--to", "--target", "--radio", "--text", "--message", "-t", "-m");

    private static final Set<String> TALKGROUP_OPTIONS = Set.of("--group", "--talkgroup", "--tg", "-g");

    private final CommandSpec spec;
    private final Commands commands;
    private final Map<String, List<OptionSpec>> sections = new LinkedHashMap<>();
    private final List<Option<?>> options = new ArrayList<>();
    private final List<String> words = new ArrayList<>();
    private final List<String> examples = new ArrayList<>();
    private final OptionSpec help = OptionSpec.builder("-h", "--help")
            .usageHelp(true)
            .description("Show this help.")
            .build();
    private final OptionSpec helpAll = OptionSpec.builder("--help-all")
            .type(boolean.class)
            .description("Show every option.")
            .build();
    private List<String> usual = List.of();
    private boolean wantsAllHelp;
    private int wordsAfterDoubleDash;
    private boolean dryRunWanted;
    private boolean forAlarms;
    private Configuration configuration = Configuration.NONE;
    private List<OptionSpec> section = new ArrayList<>();

    public Options(String name, String summary, Commands commands) {
        this.commands = commands;
        // Nothing that a user types is a template, or the name of a file of arguments.
        spec = CommandSpec.create().name(name).interpolateVariables(false);
        spec.parser().expandAtFiles(false);
        spec.usageMessage().header(summary);
        spec.addOption(help);
        spec.addOption(helpAll);
    }

    /** The ways to call the command, after its name. */
    public Options synopsis(String... forms) {
        spec.usageMessage().customSynopsis(forms);
        return this;
    }

    public Options describe(String... paragraphs) {
        spec.usageMessage().description(paragraphs);
        return this;
    }

    public Options examples(String... commands) {
        examples.addAll(List.of(commands));
        return this;
    }

    /** The options that most people need, which are all that {@code --help} shows. */
    public Options usual(String... names) {
        usual = List.of(names);
        return this;
    }

    /** Its values are read as those of an alarm that comes by mail: see {@link Values.Kind#parseForAlarm}. */
    public Options forAlarms() {
        forAlarms = true;
        return this;
    }

    /** The options that follow go under this heading. */
    public Options section(String heading) {
        sections.putIfAbsent(heading, new ArrayList<>());
        section = requireNonNull(sections.get(heading));
        return this;
    }

    /** The words that are not options. The list is filled by {@link #parse}. Files are offered for the label FILE. */
    public List<String> words(String label, List<String> choices) {
        var builder = PositionalParamSpec.builder().arity("0..*").index("0..*").paramLabel(label);
        builder.type(label.equals("FILE") ? File[].class : String[].class)
                .completionCandidates(choices.isEmpty() ? null : choices);
        spec.addPositional(builder.build());
        return Collections.unmodifiableList(words);
    }

    public Option<Boolean> flag(String name, String description, String... aliases) {
        String[] names = Arrays.copyOf(aliases, aliases.length + 1);
        names[aliases.length] = name;
        return add(OptionSpec.builder(names).type(boolean.class).description(description), Values.flag(), false);
    }

    public <T> Option<T> value(
            String name, String label, Values.Kind<T> kind, @Nullable T fallback, String description) {
        List<String> choices = kind.choices();
        var builder = OptionSpec.builder(name)
                .paramLabel(label)
                .arity("1")
                .type(label.equals("FILE") ? File.class : String.class);
        return add(
                builder.completionCandidates(choices.isEmpty() ? null : choices).description(description),
                kind,
                fallback);
    }

    private <T> Option<T> add(OptionSpec.Builder builder, Values.Kind<T> kind, @Nullable T fallback) {
        OptionSpec built = builder.build();
        spec.addOption(built);
        section.add(built);
        var option = new Option<T>(built, kind, fallback);
        options.add(option);
        return option;
    }

    /** Reads the command line. Returns false if it asks for help. */
    public boolean parse(String... args) {
        try {
            ParseResult result = new CommandLine(spec).parseArgs(mask(args));
            wantsAllHelp = result.hasMatchedOption(helpAll);
            for (PositionalParamSpec positional : spec.positionalParameters()) {
                for (String word : positional.stringValues()) {
                    words.add(unmask(word));
                }
            }
            int doubleDash = List.of(args).indexOf("--");
            wordsAfterDoubleDash = doubleDash < 0 ? 0 : args.length - doubleDash - 1;
            return !result.isUsageHelpRequested() && !wantsAllHelp;
        } catch (ParameterException e) {
            String advice = "See 'tms " + spec.name() + " --help'.";
            if (e instanceof UnmatchedArgumentException unmatched && unmatched.isUnknownOption()) {
                advice = adviceOnUnknown(unmatched.getUnmatched().get(0).split("=", 2)[0]);
            }
            throw new BadInputException(String.valueOf(e.getMessage()).replace(MASK, "") + "\n" + advice);
        }
    }

    /** No advice names a real ID, or turns a mistyped option into a text that goes on the air. */
    private String adviceOnUnknown(String typed) {
        boolean takesTargets = !spec.positionalParameters().isEmpty();
        if (TALKGROUP_OPTIONS.contains(typed) && takesTargets) {
            return "A talkgroup needs no option: write tg: before its number, as a target.";
        }
        if (NO_OPTIONS.contains(typed) && takesTargets) {
            return "It needs no option. Write: tms " + name() + " "
                    + spec.usageMessage().customSynopsis()[0];
        }
        if ((typed.equals("-n") || OptionNames.suggestsTrial(typed)) && has("--sim")) {
            return "For a trial that transmits nothing, use " + (has("--dry-run") ? "--dry-run or --sim." : "--sim.");
        }
        List<String> names = new ArrayList<>(keys());
        names.add("help");
        String meant = OptionNames.meant(typed, names);
        return (meant == null ? "" : "Did you mean --" + meant + "? ") + "See 'tms " + name() + " --help'.";
    }

    public boolean has(String option) {
        return spec.optionsMap().containsKey(option);
    }

    /** Whether one of the words came after {@code --}, and so is meant just as it stands. */
    public boolean isAfterDoubleDash(int word) {
        return word >= words.size() - wordsAfterDoubleDash;
    }

    /** The command with the options that were typed. A hint that left out --sim or --cai would reach other radios. */
    public String typedCommand() {
        var line = new StringJoiner(" ").add("tms").add(name());
        for (OptionSpec option : spec.options()) {
            for (String value : option.stringValues()) {
                boolean isPlainFlag = option.arity().max() == 0 && value.equals("true");
                line.add(
                        isPlainFlag
                                ? option.longestName()
                                : option.longestName() + "=" + TargetWords.forShell(unmask(value)));
            }
        }
        return line.toString();
    }

    /** Whether the environment or the configuration asks for a dry run, which this command does not have. */
    public boolean lacksWantedDryRun() {
        return dryRunWanted && !has("--dry-run");
    }

    /** No option has a space in its name, or starts with a digit. */
    private static String[] mask(String[] args) {
        String[] masked = args.clone();
        for (int i = 0; i < args.length; i++) {
            int space = args[i].indexOf(' ');
            boolean spaced = space > 0 && !(args[i].startsWith("--") && args[i].lastIndexOf('=', space) > 0);
            if (args[i].length() > 1 && args[i].charAt(0) == '-' && (spaced || Character.isDigit(args[i].charAt(1)))) {
                masked[i] = MASK + args[i];
            }
        }
        return masked;
    }

    static String unmask(String word) {
        return word.startsWith(MASK) ? word.substring(1) : word;
    }

    /** Checks every value, and fills in those that were not typed from the environment and the configuration. */
    public void configure(Context context, Tolerance tolerance) throws IOException {
        Configuration read = Configuration.load(context.environment(), context.configFiles(), tolerance, context);
        resolve(read);
        read.checkKeys(this, commands);
        if (tolerance == Tolerance.REPORTS) {
            commands.models().forEach(model -> model.resolve(read));
            read.checkSecrets();
        }
    }

    public void resolve(Configuration from) {
        configuration = from;
        for (Option<?> option : options) {
            option.resolve(name(), from, forAlarms);
        }
        dryRunWanted = from.value(name(), "dry-run", Values.flag(), false);
    }

    /** What the values were filled in from. */
    public Configuration configuration() {
        return configuration;
    }

    public Commands commands() {
        return commands;
    }

    /** The names of the options, as the configuration has them. */
    List<String> keys() {
        return options.stream().map(Option::key).toList();
    }

    /** The option with a key of the configuration. */
    @Nullable
    public Option<?> option(String key) {
        for (Option<?> option : options) {
            if (option.key().equals(key)) {
                return option;
            }
        }
        return null;
    }

    /** Whether the command has this flag, and it is set in any way. */
    public boolean isOn(String flag) {
        for (Option<?> option : options) {
            if (option.name().equals(flag)) {
                return Boolean.TRUE.equals(option.given());
            }
        }
        return false;
    }

    /** A line for each option that is set, with its source, and one for all that are not. */
    public List<String> describeValues() {
        List<String> lines = new ArrayList<>();
        var defaults = new StringJoiner(" ", "left at their defaults: ", "");
        for (Option<?> option : options) {
            if (option.given() == null) {
                defaults.add(option.name());
            } else {
                lines.add(option.describe());
            }
        }
        lines.add(defaults.toString());
        return lines;
    }

    public String name() {
        return spec.name();
    }

    public CommandSpec spec() {
        return spec;
    }

    public String summary() {
        return spec.usageMessage().header()[0];
    }

    /** The options by heading: the command's own first, then the others in the order in which people need them. */
    public Map<String, List<OptionSpec>> sections() {
        Map<String, List<OptionSpec>> all = new LinkedHashMap<>(sections);
        for (String heading : List.of("Delivery", "Message", "Output", "Network", "Control station", "Hotspot")) {
            List<OptionSpec> listed = new ArrayList<>(requireNonNullElse(all.remove(heading), List.of()));
            if (heading.equals("Output")) {
                listed.add(help);
                listed.add(helpAll);
            }
            if (!listed.isEmpty()) {
                all.put(heading, listed);
            }
        }
        return all;
    }

    public List<String> examples() {
        return examples;
    }

    public List<OptionSpec> usualOptions() {
        return usual.stream()
                .map(name -> requireNonNull(spec.findOption(name), name))
                .toList();
    }

    public boolean wantsAllHelp() {
        return wantsAllHelp;
    }
}
