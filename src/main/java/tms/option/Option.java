package tms.option;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import tms.strings.BadInputException;
import tms.strings.Choices;
import tms.strings.SafeText;
import tms.strings.Wording;

/** One option's value: from the command line, else from the environment or the configuration, else its default. */
public final class Option<T> {
    private final OptionSpec spec;
    private final Values.Kind<T> kind;
    private final @Nullable T fallback;
    private @Nullable Setting setting;
    private @Nullable T value;

    Option(OptionSpec spec, Values.Kind<T> kind, @Nullable T fallback) {
        this.spec = spec;
        this.kind = kind;
        this.fallback = fallback;
    }

    public void resolve(String command, Configuration configuration) {
        value = null;
        if (typed()) {
            setting = new Setting(Options.unmask(spec.stringValues().get(0)), name());
        } else {
            setting = configuration.get(command, key());
        }
        if (setting != null) {
            Setting.Read<T> read = setting.read(key(), kind);
            value = read.value();
            setting = new Setting(read.text(), setting.source());
        }
    }

    /** Its name in the configuration. */
    String key() {
        return name().substring(2);
    }

    @Nullable
    String warning() {
        String warning = setting == null ? null : kind.warning(setting.value());
        return warning == null ? null : requireNonNull(setting).source() + ": " + warning;
    }

    /** How it is set, or null if it is not. A command's arguments are left out, since they may hold a password. */
    @Nullable
    public Setting shown() {
        if (setting == null) {
            return null;
        }
        String text = setting.value().strip();
        return new Setting(
                spec.paramLabel().equals("COMMAND") ? text.replaceFirst("(?s)[\\s=].*", " ...") : text,
                typed() ? "the command line" : setting.source());
    }

    /** Its default as a user would write it; empty if it has none, or one that depends on other things. */
    public String defaultText() {
        if (fallback instanceof Duration time) {
            return time.isZero() ? "off" : Wording.typed(time);
        }
        if (fallback instanceof Enum<?> choice) {
            return Choices.name(choice);
        }
        return fallback == null || fallback instanceof List ? "" : fallback.toString();
    }

    String name() {
        return spec.longestName();
    }

    /** The value and its source, for the log. */
    String describe() {
        Setting given = requireNonNull(shown());
        return name() + " is " + SafeText.quote(given.value()) + ", from " + given.source();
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
