package tms.message;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import tms.protocol.Pdu;
import tms.protocol.PlainText;
import tms.protocol.Target;
import tms.protocol.Text;
import tms.protocol.UdpPacket;
import tms.strings.BadInputException;
import tms.strings.SafeText;

/** Turns a draft into the PDUs that carry it. Nothing is cut off: what cannot go whole is refused. */
public final class Composer {
    private static final int CAPACITY_PLUS_GROUPS = 254;

    /**
     * What the radios and the system can take.
     *
     * @param maxLength the characters of subject and text that a radio shows
     * @param split whether a longer text goes in parts
     * @param maxPdu the size of a datagram with its headers
     * @param capacityPlus whether talkgroups end at 254
     */
    public record Limits(int maxLength, boolean split, int maxPdu, boolean capacityPlus) {}

    private final Limits limits;
    private final Consumer<String> warn;
    private String warnedAbout = "";

    public Composer(Limits limits, Consumer<String> warn) {
        this.limits = limits;
        this.warn = warn;
    }

    /** The parts, in order. Their sequence numbers are still to be given. */
    public List<Pdu> compose(Target to, Draft draft) {
        if (limits.capacityPlus && to.kind() == Target.Kind.GROUP && to.id() > CAPACITY_PLUS_GROUPS) {
            throw new BadInputException("'" + to + "' is out of range; Capacity Plus has talkgroups 1 to 254");
        }
        String text = clean(draft.text());
        String subject = clean(draft.subject());
        String address = clean(draft.address());
        if (text.isBlank()) {
            throw new BadInputException("the text is empty");
        } else if (draft.format() == Format.DMR_STANDARD && !(subject.isEmpty() && address.isEmpty())) {
            throw new BadInputException("the dmr-standard format has no subject and no address; leave them out");
        }
        int overhead = UdpPacket.HEADERS + pdu(to, draft, address, subject, "").encode().length;
        int fits = (limits.maxPdu - overhead) / 2;
        int limit;
        if (draft.whole()) {
            limit = fits;
        } else {
            limit = Math.min(fits, limits.maxLength - subject.length());
        }
        List<String> parts = List.of();
        if (limits.split || text.length() <= limit) {
            parts = Splitter.split(text, limit);
        }
        if (parts.isEmpty()) {
            String room = Math.max(0, limit) + (subject.isEmpty() ? "" : " beside the subject");
            String excess = limits.split ? "too many for ten parts of " : "and the limit is ";
            String advice = ", or raise --max-length";
            if (limit >= fits) {
                advice = ", since a datagram holds " + limits.maxPdu + " bytes";
            }
            throw new BadInputException(
                    "the text has " + text.length() + " characters, " + excess + room + "; shorten it" + advice);
        }
        List<Pdu> pdus = new ArrayList<>();
        for (String part : parts) {
            pdus.add(pdu(to, draft, address, subject, part));
        }
        return pdus;
    }

    private static Pdu pdu(Target to, Draft draft, String address, String subject, String text) {
        try {
            if (draft.format() == Format.DMR_STANDARD) {
                return new PlainText(text);
            }
            return new Text(0, draft.ack() && !to.isGroup(), address, subject, text);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(e);
        }
    }

    private String clean(String given) {
        String text = given.replace("\r\n", "\n");
        boolean ascii = true;
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == 0) {
                throw new BadInputException("the text has a NUL character, at which a radio would cut it off");
            }
            ascii &= text.charAt(i) < 128;
        }
        if (ascii) {
            return text; // spares loading Unicode's tables
        }
        String normal = Normalizer.normalize(text, Normalizer.Form.NFC);
        var out = new StringBuilder();
        normal.codePoints().forEach(c -> out.append(c > 0xFFFF || Character.isSurrogate((char) c) ? '?' : (char) c));
        if (!normal.contentEquals(out) && !normal.equals(warnedAbout)) {
            warnedAbout = normal;
            warn.accept("radios cannot show every character of " + SafeText.quote(normal) + "; those go as '?'");
        }
        return normal.contentEquals(out) ? normal : out.toString();
    }
}
