package tms.health;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.message.Format;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.strings.Choices;
import tms.strings.Wording;
import tms.system.Version;
import tms.terminal.Palette;

/** Turns what the test of a radio has observed, and the letters that appeared on it, into a finding for each assumption. */
final class RadioVerdicts {
    private static final String UNKNOWN = "nobody has said whether it appeared";
    private static final String FORWARD_TO_PC = "in the control station's CPS, set Network > Forward to PC to Via USB";
    private static final String SAME_CHANNEL =
            "check that both radios have the same channel, CAI Network, privacy key and RAS key";

    private final Target radio;
    private final Observations seen;
    private final @Nullable Set<Probe> shown;

    /** What was shown is null if nobody has looked. */
    public RadioVerdicts(Target radio, Observations seen, @Nullable Set<Probe> shown) {
        this.radio = radio;
        this.seen = seen;
        this.shown = shown;
    }

    public List<Finding> findings() {
        return List.of(
                ping(),
                texts(),
                acknowledgement(),
                repeatedNumber(),
                longText(),
                answer(),
                otherPort(),
                talkgroup(),
                position(),
                contactsLine());
    }

    private boolean appeared(Probe probe) {
        return shown != null && shown.contains(probe) && seen.wasSent(probe);
    }

    /** The formats that the radio is known to take. With nobody to look, its acknowledgement and its answer tell. */
    private List<Format> formats() {
        return Stream.of(Format.values())
                .filter(format -> shown == null ? isImplied(format) : appeared(Probe.of(format)))
                .toList();
    }

    private boolean isImplied(Format format) {
        return seen.isAcknowledged(Probe.of(format)) || seen.answerFormat == format;
    }

    private Finding ping() {
        if (seen.ping == null) {
            return Finding.skip("ping", "not tried");
        }
        if (seen.ping.status() == Outcome.Status.DELIVERED) {
            return Finding.ok("ping", "answered in " + Wording.duration(seen.ping.elapsed()));
        }
        return Finding.warn("ping", "no answer" + cause(seen.ping), "switch the radio on, and " + SAME_CHANNEL);
    }

    private static String cause(Outcome outcome) {
        return outcome.error() == null ? "" : " (" + outcome.error() + ")";
    }

    private Finding texts() {
        List<Format> formats = formats();
        if (!formats.isEmpty()) {
            return Finding.ok(
                    "formats (A-C)",
                    "it takes " + formats.stream().map(Choices::name).collect(Collectors.joining(", ")));
        }
        if (shown == null) {
            return Finding.fail(
                    "formats (A-C)",
                    "nothing proves that a text arrived, and " + UNKNOWN,
                    "run this on a terminal, where tms asks what the radio shows");
        }
        return Finding.fail(
                "formats (A-C)",
                "no text appeared",
                "in both radios' CPS, look at the channel's Text Message Type and Compressed UDP Data Header, and "
                        + SAME_CHANNEL);
    }

    private Finding acknowledgement() {
        Outcome outcome = seen.outcomes.get(Probe.MOTOROLA);
        if (outcome == null) {
            return Finding.skip("ack (A)", "not tried");
        }
        if (seen.isAcknowledged(Probe.MOTOROLA)) {
            return Finding.ok("ack (A)", "acknowledged in " + Wording.duration(outcome.elapsed()));
        }
        if (!formats().isEmpty() && !formats().contains(Format.MOTOROLA)) {
            return Finding.ok("ack (A)", "none, as DMR Standard has none; its texts end as 'sent'");
        }
        return Finding.warn(
                "ack (A)",
                "none came" + cause(outcome) + ", so its texts end as 'unconfirmed'",
                FORWARD_TO_PC + "; if it is set, this radio does not acknowledge");
    }

    /** Returns null if the screen says how a probe went. */
    private @Nullable Finding unknown(String check, Probe probe) {
        if (!seen.wasSent(probe)) {
            return Finding.skip(check, "not tried");
        }
        if (shown == null) {
            return Finding.skip(check, (seen.isAcknowledged(probe) ? "acknowledged, but " : "") + UNKNOWN);
        }
        return formats().isEmpty() ? Finding.skip(check, "no text appeared at all") : null;
    }

    /** For a probe that goes in Motorola's format alone. */
    private @Nullable Finding unknownInMotorola(String check, Probe probe) {
        Finding unknown = unknown(check, probe);
        boolean otherFormat = unknown == null && !formats().contains(Format.MOTOROLA);
        return otherFormat ? Finding.skip(check, "it is tried only in Motorola's format") : unknown;
    }

    private Finding repeatedNumber() {
        String check = "same number (D)";
        String detail = appeared(Probe.REPEATED_NUMBER)
                ? "shown, so a retry after a lost acknowledgement appears twice"
                : "hidden, so a retry appears only once";
        return requireNonNullElse(unknownInMotorola(check, Probe.REPEATED_NUMBER), Finding.ok(check, detail));
    }

    private Finding longText() {
        String check = "140 long (E)";
        Finding finding = appeared(Probe.LONG_TEXT)
                ? Finding.ok(check, "shown to its end")
                : Finding.warn(
                        check,
                        "not shown to its end",
                        "do not raise --max-length above its default of 138; if nothing appeared, look at Max TX PDU Size in the CPS");
        return requireNonNullElse(unknown(check, Probe.LONG_TEXT), finding);
    }

    private Finding answer() {
        if (seen.answerFormat != null) {
            return Finding.ok("answer (F)", "it came, as " + Choices.name(seen.answerFormat));
        }
        if (!seen.wasSent(Probe.QUESTION)) {
            return Finding.skip("answer (F)", "not tried");
        }
        return Finding.warn(
                "answer (F)",
                "none came, so this radio may be unable to answer an alarm",
                "if one was sent, " + FORWARD_TO_PC + ", and let UDP 4007 and 5016 through this PC's firewall");
    }

    private Finding otherPort() {
        String check = "other port (G)";
        if (seen.isAcknowledged(Probe.OTHER_PORT)) {
            return Finding.ok(
                    check,
                    seen.usualPortWasOpen
                            ? "acknowledged; the report says to which port"
                            : "acknowledged to the port that sent it");
        }
        if (seen.wasSent(Probe.OTHER_PORT) && seen.isAcknowledged(Probe.MOTOROLA)) {
            return Finding.ok(
                    check, "it acknowledges only texts from port 4007, as tms assumes; do not use --local-port");
        }
        Finding finding =
                Finding.ok(check, appeared(Probe.OTHER_PORT) ? "shown" : "not shown; do not use --local-port");
        return requireNonNullElse(unknownInMotorola(check, Probe.OTHER_PORT), finding);
    }

    private Finding talkgroup() {
        String check = "talkgroup (H)";
        if (!seen.wasSent(Probe.TALKGROUP)) {
            return Finding.skip(check, "not tried; name one with --talkgroup");
        }
        Finding finding = appeared(Probe.TALKGROUP)
                ? Finding.ok(check, "shown")
                : Finding.fail(
                        check,
                        "not shown",
                        "in the radio's CPS, add the talkgroup to the channel's RX Group List, and compare the CAI Group Network");
        return requireNonNullElse(unknownInMotorola(check, Probe.TALKGROUP), finding);
    }

    private Finding position() {
        if (seen.position == null) {
            return Finding.skip("position", "not tried");
        }
        return switch (seen.position) {
            case LOCATED -> Finding.ok("position", "it reports one");
            case NO_FIX -> Finding.ok("position", "it answers, but has no fix; try again outdoors");
            default ->
                Finding.warn(
                        "position",
                        "no answer; only 'tms locate' needs one",
                        "in the radio's CPS, switch GNSS (GPS) on, and check Forward to PC in the control station");
        };
    }

    /** Acks=no would hide a wrong Forward to PC, so it is offered only once the radio's answer has proved that setting. */
    private Finding contactsLine() {
        List<Format> formats = formats();
        if (formats.isEmpty()) {
            return Finding.skip("contacts", "no line can be given until a text has appeared");
        }
        boolean neverAcknowledges =
                formats.get(0) == Format.MOTOROLA && !seen.isAcknowledged(Probe.MOTOROLA) && seen.answerFormat != null;
        String line = String.join(
                ",", "Radio " + radio, radio.toString(), Choices.name(formats.get(0)), neverAcknowledges ? "no" : "");
        return new Finding(
                "contacts",
                Finding.Verdict.OK,
                "this radio's line",
                "put it in the contacts file, under such a header:\n\nName,ID,Format,Acks\n" + line + "\n");
    }

    /** All but the packets is a comment, so that {@code tms decode} reads the file. It names no host, path or password. */
    void writeReport(Writer out, String linkKind) throws IOException {
        out.write("# tms " + Version.current() + " doctor --radio, "
                + Instant.now().truncatedTo(ChronoUnit.SECONDS) + "\n");
        out.write("# " + System.getProperty("os.name") + ", Java "
                + Runtime.version().feature() + ", link: " + linkKind + "\n#\n");
        for (Finding finding : findings()) {
            for (String line : finding.plain(Palette.NONE).lines().toList()) {
                out.write(("# " + line).strip() + "\n");
            }
        }
        out.write("#\n# The UDP payloads. Positions, registrations and other texts are left out.\n");
        for (String packet : seen.packets) {
            out.write(packet + "\n");
        }
    }
}
