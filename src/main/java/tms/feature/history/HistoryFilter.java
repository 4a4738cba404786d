package tms.feature.history;

import java.text.Normalizer;
import java.time.Instant;
import java.util.IntSummaryStatistics;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import tms.feature.store.TextColumns;
import tms.message.Targets;
import tms.protocol.Network;
import tms.protocol.Target;

/**
 * The part of the history that is wanted.
 *
 * @param parties the radios and talkgroups; all, if there are none
 * @param phrase what the subject or the text must hold, in any case; empty for anything
 * @param last how many of the latest to keep, or 0 for all
 */
public record HistoryFilter(Network network, Set<Target> parties, Instant since, String phrase, int last) {
    public HistoryFilter {
        phrase = fold(phrase);
    }

    boolean accepts(HistoryEntry entry) {
        return isOfParty(entry) && hasPhrase(entry);
    }

    private boolean isOfParty(HistoryEntry entry) {
        if (parties.isEmpty() || Targets.includes(parties, entry.party())) {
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
        return fold(text.text()).contains(phrase) || fold(text.subject()).contains(phrase);
    }

    /** Upper case makes SS of ß, and has one sigma where lower case has two. */
    private static String fold(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC).toUpperCase(Locale.ROOT);
    }

    /** The lowest and the highest ID that a wanted entry's party can have. Any radio may write to a talkgroup. */
    IntSummaryStatistics partyIds() {
        if (parties.isEmpty() || parties.stream().anyMatch(party -> party.isGroup() || !party.hasId())) {
            return IntStream.of(0, Target.MAX_ID).summaryStatistics();
        }
        return parties.stream().mapToInt(Target::id).summaryStatistics();
    }
}
