package tms.message;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.text.BadInputException;
import tms.text.Safe;

/** Names for radios and talkgroups. */
public final class Contacts {
    public static final Contacts NONE = new Contacts();

    private final Map<String, Set<Target>> byName = new HashMap<>();
    private final Map<Target, String> names = new HashMap<>();

    Contacts() {}

    void add(String name, Target target) {
        byName.computeIfAbsent(key(name), key -> new LinkedHashSet<>(2)).add(target);
        names.putIfAbsent(target, name);
    }

    private static String key(String name) {
        return Normalizer.normalize(name.strip().replace('\u00A0', ' '), Normalizer.Form.NFC)
                .toLowerCase(Locale.ROOT);
    }

    boolean isEmpty() {
        return names.isEmpty();
    }

    boolean has(String name) {
        return !isEmpty() && byName.containsKey(key(name));
    }

    /** The target with this name, in any case. A name that reads as a target is that target, and no name. */
    @Nullable
    Target find(String name) {
        Set<Target> found = isEmpty() || Targets.isLiteral(name) ? null : byName.get(key(name));
        if (found != null && found.size() > 1) {
            throw new BadInputException(Safe.quote(name) + " names several contacts, "
                    + found.stream().limit(5).toList() + "; use the ID");
        }
        return found == null ? null : found.iterator().next();
    }

    /** A PC or a Bluetooth device goes by its radio's name, unless it has its own. */
    public @Nullable String name(Target target) {
        String name = names.get(target);
        return name != null || isEmpty() || !target.hasId() || target.isGroup()
                ? name
                : names.get(Target.radio(target.id()));
    }
}
