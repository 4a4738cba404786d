package tms.input;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** One option's value: from the command line, else from the environment or the configuration, else its default. */
public final class Option<T> {
    private final OptionSpec spec;
    private final Values.Kind<T> kind;
    private final @Nullable T fallback;
    private Configuration.@Nullable Setting setting;
    private @Nullable T value;

    Option(OptionSpec spec, Values.Kind<T> kind, @Nullable T fallback) {
        this.spec = spec;
        this.kind = kind;
        this.fallback = fallback;
    }

    void resolve(String command, Configuration configuration) {
        if (typed()) {
            setting =
                    new Configuration.Setting(Options.unmask(spec.stringValues().get(0)), name());
        } else {
            setting = configuration.get(command, name().substring(2));
        }
        value = null;
        if (setting != null) {
            try {
                value = kind.parse(setting.value());
            } catch (BadInputException e) {
                throw e.at(setting.source());
            }
        }
    }

    String name() {
        return spec.longestName();
    }

    /** The value and its source, for the log. A command's arguments are left out, since they may hold a password. */
    String describe() {
        Configuration.Setting given = requireNonNull(setting);
        String shown = given.value().strip();
        if (spec.paramLabel().equals("COMMAND")) {
            shown = shown.replaceFirst("(?s)[\\s=].*", " ...");
        }
        String source = typed() ? "the command line" : given.source();
        return name() + " is " + SafeText.quote(shown) + ", from " + source;
    }

    /** Whether the option stood on the command line. */
    public boolean typed() {
        return !spec.stringValues().isEmpty();
    }

    /** Refuses those of some options that were typed, because they mean nothing in this case. */
    public static void refuse(String reason, Option<?>... options) {
        for (Option<?> option : options) {
            if (option.typed() && !Boolean.FALSE.equals(option.value)) {
                throw new BadInputException(option.spec.longestName() + " " + reason + "; leave it out");
            }
        }
    }

    /** The value of an option that has a default. */
    public T get() {
        return requireNonNull(value != null ? value : fallback);
    }

    /** The value that the user gave, if any. */
    public @Nullable T given() {
        return value;
    }
}
