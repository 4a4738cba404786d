package tms.request;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import tms.message.Contacts;
import tms.message.Draft;
import tms.message.Format;
import tms.message.RadioProfile;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.station.cache.RadioNotes;
import tms.system.StateFolder;

/** Says how each radio takes its texts. One thread uses it at a time. */
public final class Fleet {
    private final Contacts contacts;
    private final Network network;
    private final RadioNotes notes;

    /** With no folder, nothing that was learned counts. */
    public Fleet(Contacts contacts, Network network, @Nullable StateFolder folder) {
        this.contacts = contacts;
        this.network = network;
        notes = new RadioNotes(folder);
    }

    @Nullable
    String nameOf(Target to) {
        return contacts.name(to);
    }

    @Nullable
    String nameToRecord(Target to) {
        return contacts.nameToRecord(to);
    }

    public RadioProfile profileOf(Target to, Draft draft) {
        Contacts.Details details = contacts.details(to);
        return new RadioProfile(formatOf(to, draft, details), draft.ack() && details.acks() && !to.isGroup());
    }

    /** The format that was named for this text; else the contact's; else that of the radio's latest text; else the default. */
    private Format formatOf(Target to, Draft draft, Contacts.Details details) {
        if (draft.formatChosen()) {
            return draft.format();
        }
        if (details.format() != null) {
            return details.format();
        }
        Format learned = to.kind() == Target.Kind.RADIO ? notes.format(network.address(to)) : null;
        return requireNonNullElse(learned, draft.format());
    }
}
