package tms.cli.option;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import tms.strings.BadInputException;

/** One option's value: from the command line, else from the environment or the configuration, else its default. */
public final class Option<T> {
    private final OptionSpec spec;
    private final Values.Kind<T> kind;
    private final @Nullable T fallback;
    private @Nullable T value;

    Option(OptionSpec spec, Values.Kind<T> kind, @Nullable T fallback) {
        this.spec = spec;
        this.kind = kind;
        this.fallback = fallback;
    }

    void resolve(String command, Configuration configuration) {
        String source = spec.longestName();
        String text = null;
        if (typed()) {
            text = Options.unmask(spec.stringValues().get(0));
        }
        Configuration.Setting setting = null;
        if (text == null) {
            setting = configuration.get(command, source.substring(2));
        }
        if (setting != null) {
            source = setting.source();
            text = setting.value();
        }
        try {
            if (text == null) {
                value = null;
            } else {
                value = kind.parse(text);
            }
        } catch (BadInputException e) {
            throw e.at(source);
        }
    }

    /** Whether it stood on the command line. */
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
