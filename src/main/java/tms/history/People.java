package tms.history;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Network;
import tms.protocol.Target;

/** Whose texts are wanted. An ID means the radio, whoever has had it, and a name means the person, on whichever radio. */
final class People {
    private final Contacts contacts;
    private final Set<Target> byId = new HashSet<>();
    private final Set<Target> byName = new HashSet<>();
    private final Set<String> names = new HashSet<>();

    People(Contacts contacts) {
        this.contacts = contacts;
    }

    /** Takes the targets that were typed, and returns every party that they may have been. */
    Set<Target> find(List<String> lists, History history, Network network) throws IOException {
        List<String> items = new ArrayList<>();
        for (String list : lists) {
            items.addAll(contacts.has(list) ? List.of(list) : List.of(list.split(",", -1)));
        }
        items.replaceAll(String::strip);
        if (items.stream().allMatch(Targets::isLiteral)) {
            return Targets.resolve(Targets.parse(lists, contacts), network);
        }

        Map<String, Set<Target>> recorded = history.partiesByName(network);
        for (String item : items) {
            boolean hasLeft = !contacts.has(item) && recorded.containsKey(Contacts.key(item));
            Set<Target> today = hasLeft ? Set.of() : Targets.resolve(Targets.parse(item, contacts), network);
            if (Targets.isLiteral(item)) {
                byId.addAll(today);
            } else {
                names.add(Contacts.key(item));
                today.forEach(this::addHolder);
            }
        }
        Set<Target> parties = new HashSet<>(byId);
        parties.addAll(byName);
        names.forEach(name -> parties.addAll(recorded.getOrDefault(name, Set.of())));
        return parties;
    }

    /** A team's member is known by its own name, unless others share that. A talkgroup does not change hands. */
    private void addHolder(Target target) {
        (target.isGroup() ? byId : byName).add(target);
        String name = contacts.name(target);
        if (name != null
                && Targets.certain(List.of(name), contacts, Targets.Limit.RUN)
                        .targets()
                        .equals(List.of(target))) {
            names.add(Contacts.key(name));
        }
    }

    /** Whether a text of one of those parties is of a person who is wanted. */
    boolean includes(HistoryEntry entry) {
        if (names.isEmpty() || Targets.includes(byId, entry.party())) {
            return true;
        }
        String name = nameOf(entry);
        boolean isTodaysHolder = Targets.includes(byName, entry.party())
                && name.equals(requireNonNullElse(contacts.name(entry.party()), ""));
        return isTodaysHolder || names.contains(Contacts.key(name));
    }

    /** Empty if the party had none. */
    String nameOf(HistoryEntry entry) {
        return requireNonNullElse(entry.namesIn(contacts).name(entry.party()), "");
    }
}
