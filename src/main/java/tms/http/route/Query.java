package tms.http.route;

import java.util.Optional;
import java.util.function.Consumer;
import tms.http.server.Form;
import tms.option.Values;
import tms.strings.BadInputException;

/** Reads the keys of a query as the options of the same names are read. */
record Query(Form form, Consumer<String> warn) {
    <T> Optional<T> get(String key, Values.Kind<T> kind) {
        String text = form.get(key);
        if (text == null) {
            return Optional.empty();
        }
        try {
            return Optional.ofNullable(kind.parseForAlarm(text));
        } catch (BadInputException e) {
            throw e.at(key);
        }
    }

    /** For a key whose mistake must not cost the alarm. */
    <T> Optional<T> getOrWarn(String key, Values.Kind<T> kind) {
        try {
            return get(key, kind);
        } catch (BadInputException e) {
            warn.accept(e.getMessage() + "; it is ignored");
            return Optional.empty();
        }
    }

    boolean has(String key) {
        return form.get(key) != null;
    }
}
