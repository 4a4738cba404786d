package tms.message;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tms.protocol.Pdu;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UdpPacket;
import tms.strings.BadInputException;
import tms.strings.SafeText;
import tms.strings.Wording;

/** Turns a draft into the PDUs that carry it. What cannot go whole is refused, unless the user has allowed a cut. */
public final class Composer {
    private static final int CAPACITY_PLUS_GROUPS = 254;
    private static final int USUAL_OVERHEAD = UdpPacket.HEADERS + 10;

    /**
     * What the radios and the system can take.
     *
     * @param maxLength the characters of subject and text that a radio shows
     * @param split whether a longer text goes in parts
     * @param maxPdu the size of a datagram with its headers
     * @param capacityPlus whether talkgroups end at 254
     */
    public record Limits(int maxLength, boolean split, int maxPdu, boolean capacityPlus) {}

    /**
     * What may be done to an alarm's words.
     *
     * @param maxParts the parts to which a longer text is cut, or 0 to cut nothing
     * @param stamp gives the time with which each text starts, if it does
     */
    public record Changes(int maxParts, @Nullable Supplier<LocalTime> stamp) {
        public static final int MOST_PARTS = Splitter.MAX_PARTS;
        static final Changes NONE = new Changes(0, null);

        public static Changes of(int maxParts, boolean stamped) {
            if (!stamped) {
                return new Changes(maxParts, null);
            }
            return new Changes(maxParts, () -> LocalTime.now(ZoneId.systemDefault()));
        }
    }

    /** A draft as it has been cleaned and split. */
    private record Prepared(Draft draft, Splitter.Ending ending, String address, String subject, List<String> parts) {}

    private final Limits limits;
    private final Changes changes;
    private final Consumer<String> warn;

    private String lastCut = "";

    /** A list sends one draft to many targets, so it is prepared once. */
    private @Nullable Prepared last;

    public Composer(Limits limits, Consumer<String> warn) {
        this(limits, Changes.NONE, warn);
    }

    private Composer(Limits limits, Changes changes, Consumer<String> warn) {
        this.limits = limits;
        this.changes = changes;
        this.warn = warn;
    }

    /** A composer with these limits that shares nothing with this one, and so may serve another thread. */
    public Composer with(Changes allowed) {
        return new Composer(limits, allowed, warn);
    }

    /** The parts, in order. Their sequence numbers are still to be given. */
    public List<Pdu> compose(Target to, Draft draft) {
        return compose(to, draft, Splitter.Ending.NONE);
    }

    /** The parts of a question. Each ends in its number, and the last says how to answer. */
    public List<Pdu> composeQuestion(Target to, Draft draft, String instruction, int number) {
        return compose(to, draft, new Splitter.Ending(instruction, " #" + number));
    }

    @SuppressWarnings("ReferenceEquality") // a stream's equal drafts come at different times, and get different stamps
    private List<Pdu> compose(Target to, Draft draft, Splitter.Ending ending) {
        if (limits.capacityPlus && to.kind() == Target.Kind.GROUP && to.id() > CAPACITY_PLUS_GROUPS) {
            throw new BadInputException("'" + to + "' is out of range; Capacity Plus has talkgroups 1 to 254");
        }
        if (last == null || last.draft != draft || !last.ending.isSameAs(ending)) {
            last = prepare(to, draft, ending);
        }
        List<Pdu> pdus = new ArrayList<>(last.parts.size());
        for (String part : last.parts) {
            pdus.add(pdu(to, draft, last.address, last.subject, part));
        }
        return pdus;
    }

    private Prepared prepare(Target to, Draft draft, Splitter.Ending ending) {
        String text = RadioText.of(draft.text());
        String subject = RadioText.of(draft.subject());
        String address = RadioText.of(draft.address());
        if (text.isBlank()) {
            throw new BadInputException("the text is empty");
        } else if (draft.format() != Format.MOTOROLA && !(subject.isEmpty() && address.isEmpty())) {
            throw new BadInputException("the dmr-standard format has no subject and no address; leave them out");
        }
        if (!ending.instruction().isEmpty()) {
            text = text.strip();
        }
        if (changes.stamp != null) {
            text = changes.stamp.get().truncatedTo(ChronoUnit.MINUTES) + " " + text;
        }

        Pdu empty = pdu(to, draft, address, subject, "");
        if (!draft.formatChosen()) {
            // Some radio may get it in Motorola's format, which has the larger header.
            empty = new RadioProfile(Format.MOTOROLA, true).adapt(empty);
        }
        int overhead = UdpPacket.HEADERS + empty.encode().length;
        int fits = (limits.maxPdu - overhead) / 2;
        int limit = draft.whole() ? fits : Math.min(fits, limits.maxLength - subject.length());
        List<String> parts = splitOrCut(text, limit, ending);
        if (parts.isEmpty()) {
            int added = limits.split
                    ? 0
                    : ending.after(text).length() + ending.number().length();
            String room = Math.max(0, limit - added)
                    + beside(subject, added > 0 ? ending.instruction() + ending.number() : "");
            String excess = limits.split ? "too many for ten parts of " : "and the limit is ";
            String advice = ", or raise --max-length";
            if (limit >= fits) {
                advice = ", since a datagram holds " + limits.maxPdu + " bytes";
            }
            throw new BadInputException(
                    "the text has " + text.length() + " characters, " + excess + room + "; shorten it" + advice);
        }
        return new Prepared(draft, ending, address, subject, parts);
    }

    /** What else takes up the room. */
    private static String beside(String subject, String suffix) {
        var others = new StringJoiner(" and ", " beside ", "").setEmptyValue("");
        if (!subject.isEmpty()) {
            others.add("the subject");
        }
        if (!suffix.isEmpty()) {
            others.add(SafeText.quote(suffix));
        }
        return others.toString();
    }

    private List<String> splitOrCut(String text, int limit, Splitter.Ending ending) {
        int maxParts = changes.maxParts == 0 ? Splitter.MAX_PARTS : changes.maxParts;
        var splitter = new Splitter(limit, limits.split ? maxParts : 1, ending);
        List<String> parts = splitter.split(text);
        if (!parts.isEmpty() || changes.maxParts == 0) {
            return parts;
        }
        parts = splitter.cut(text);
        if (!parts.isEmpty() && !text.equals(lastCut)) {
            lastCut = text;
            warn.accept(SafeText.quote(text) + " has " + text.length() + " characters, and is cut to "
                    + Wording.count(parts.size(), "part") + " (--max-parts)");
        }
        return parts;
    }

    private static Pdu pdu(Target to, Draft draft, String address, String subject, String text) {
        try {
            if (draft.format() != Format.MOTOROLA) {
                return draft.format().plainText(text);
            }
            return new Text(0, draft.ack() && !to.isGroup(), address, subject, text);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(e);
        }
    }

    /** The most characters that a part can have, with the usual headers. */
    public int longestPart() {
        return Math.min(limits.maxLength, (limits.maxPdu - USUAL_OVERHEAD) / 2);
    }
}
