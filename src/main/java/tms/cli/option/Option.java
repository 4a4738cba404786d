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
        String text = typed() ? Options.unmask(spec.stringValues().get(0)) : null;
        Configuration.Setting setting = text == null ? configuration.get(command, source.substring(2)) : null;
        if (setting != null) {
            source = setting.source();
            text = setting.value();
        }
        try {
            value = text == null ? null : kind.parse(text);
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
