package tms.http.route;

import java.util.Optional;
import tms.http.server.Form;
import tms.input.Values;
import tms.strings.BadInputException;

/** Reads the keys of a query as the options of the same names are read. */
record Query(Form form) {
    <T> Optional<T> get(String key, Values.Kind<T> kind) {
        String text = form.get(key);
        if (text == null) {
            return Optional.empty();
        }
        try {
            return Optional.of(kind.parse(text));
        } catch (BadInputException e) {
            throw e.at(key);
        }
    }
}
