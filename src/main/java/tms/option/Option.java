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
    private Configuration configuration = Configuration.NONE;
    private @Nullable Setting setting;
    private @Nullable T value;
    private @Nullable String mistake;

    Option(OptionSpec spec, Values.Kind<T> kind, @Nullable T fallback) {
        this.spec = spec;
        this.kind = kind;
        this.fallback = fallback;
    }

    /** Takes the first setting that is valid. With no command, only the keys that hold for all count. */
    public void resolve(String command, Configuration from, boolean forAlarm) {
        configuration = from;
        setting = null;
        value = null;
        mistake = null;
        List<Setting> settings = typed()
                ? List.of(new Setting(Options.unmask(spec.stringValues().get(0)), name()))
                : from.settings(command, key());
        for (Setting written : settings) {
            setting = written.fittedTo(kind);
            try {
                value = forAlarm ? kind.parseForAlarm(setting.value()) : kind.parse(setting.value());
                return;
            } catch (BadInputException e) {
                drop(e.at(setting.source()));
            }
        }
    }

    /**
     * Does without a value that has proved wrong, if the command's {@link Tolerance} allows that. Otherwise it throws,
     * as it does for a value that was typed.
     */
    public void reject(BadInputException fault) {
        drop(typed() || setting == null ? fault : fault.at(setting.source()));
    }

    private void drop(BadInputException fault) {
        if (typed()) {
            throw fault;
        }
        configuration.reject(key(), fault);
        mistake = fault.getMessage();
        setting = null;
        value = null;
    }

    /** Why a setting was passed over, if one was. */
    public @Nullable String mistake() {
        return mistake;
    }

    /** Whether it was set in any way, even to a time so short that an alarm takes the default in its place. */
    public boolean isSet() {
        return setting != null;
    }

    /** Its name in the configuration. */
    String key() {
        return name().substring(2);
    }

    /** How it is set, or null if it is not. A command's arguments are left out, since they may hold a password. */
    @Nullable
    public Setting shown() {
        if (setting == null) {
            return null;
        }
        String text = setting.value().strip();
        if (value instanceof Duration && !text.matches(".*\\d.*")) {
            text = asText(value);
        }
        return new Setting(
                spec.paramLabel().equals("COMMAND") ? text.replaceFirst("(?s)[\\s=].*", " ...") : text,
                typed() ? "the command line" : setting.source());
    }

    /** Its default as a user would write it; empty if it has none, or one that depends on other things. */
    public String defaultText() {
        return asText(fallback);
    }

    private static String asText(@Nullable Object value) {
        if (value instanceof Duration time) {
            return time.isZero() ? "off" : Wording.typed(time);
        }
        if (value instanceof Enum<?> choice) {
            return Choices.name(choice);
        }
        return value == null || value instanceof List ? "" : value.toString();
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
