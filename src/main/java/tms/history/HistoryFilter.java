package tms.history;

import java.text.Normalizer;
import java.time.Instant;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.message.Targets;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.store.TextColumns;
import tms.strings.Unicode;

/**
 * The part of the history that is wanted.
 *
 * @param parties the radios and talkgroups; all, if there are none
 * @param phrase what the subject or the text must hold, or the party's name must be, in any case; empty for anything
 * @param last how many of the latest to keep, or 0 for all
 * @param people says which texts of the parties count, where a radio has changed hands
 */
public record HistoryFilter(
        Network network, Set<Target> parties, Instant since, Instant until, String phrase, int last, People people) {
    public static final Instant NO_END = Instant.ofEpochMilli(Long.MAX_VALUE);

    public HistoryFilter {
        phrase = fold(phrase);
    }

    /** For parties that are wanted by their IDs, whoever has had them. */
    public HistoryFilter(Network network, Set<Target> parties, Instant since, Instant until, String phrase, int last) {
        this(network, parties, since, until, phrase, last, new People(Contacts.NONE));
    }

    /** An answer is found by the words of its question too. */
    boolean accepts(HistoryEntry entry, @Nullable String inReplyTo) {
        return isOfParty(entry)
                && (hasPhrase(entry) || (inReplyTo != null && fold(inReplyTo).contains(phrase)));
    }

    private boolean isOfParty(HistoryEntry entry) {
        if (parties.isEmpty() || (Targets.includes(parties, entry.party()) && people.includes(entry))) {
            return true;
        }
        return entry instanceof HistoryEntry.Incoming incoming
                && incoming.to() != null
                && incoming.to().isGroup()
                && parties.contains(incoming.to());
    }

    private boolean hasPhrase(HistoryEntry entry) {
        if (phrase.isEmpty()) {
            return true;
        }
        TextColumns text = TextColumns.of(entry.pdu());
        return fold(text.text()).contains(phrase)
                || fold(text.subject()).contains(phrase)
                || fold(people.nameOf(entry)).equals(phrase);
    }

    /** Upper case makes SS of ß, and has one sigma where lower case has two. */
    private static String fold(String text) {
        return Unicode.normalize(text, Normalizer.Form.NFC).toUpperCase(Locale.ROOT);
    }

    /** The ID of the one radio that is wanted, or 0. */
    int onlyRadio() {
        Target only = parties.size() == 1 ? parties.iterator().next() : null;
        return only != null && only.hasId() && !only.isGroup() ? only.id() : 0;
    }

    /** A condition that the index can check, and that all wanted rows meet. Any radio may write to a talkgroup. */
    String partyCondition() {
        if (parties.isEmpty()) {
            return "1";
        }
        var ids = new StringJoiner(",");
        var talkgroups = new StringJoiner(",");
        for (Target party : parties) {
            ids.add(Integer.toString(party.hasId() ? party.id() : 0));
            if (party.isGroup()) {
                talkgroups.add("'" + party + "'");
            }
        }
        return "(party_id IN (" + ids + ") OR destination IN (" + talkgroups + "))";
    }
}
