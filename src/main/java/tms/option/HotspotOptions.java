package tms.option;

import java.io.IOException;
import java.nio.file.Path;
import tms.link.homebrew.HomebrewConfig;
import tms.link.homebrew.Password;
import tms.protocol.Network;
import tms.protocol.Target;
import tms.strings.BadInputException;

/** The options for a link through an MMDVM hotspot. */
final class HotspotOptions {
    private static final String VARIABLE = "TMS_PASSWORD";

    final Option<String> hotspot;
    final Option<String> master;
    private final Option<Integer> id;
    private final Option<Integer> loginId;
    private final Option<String> callsign;
    private final Option<String> passwordFile;
    private final Option<Integer> slot;
    private final Option<Integer> preambles;

    HotspotOptions(Options options) {
        options.section("Hotspot");
        hotspot =
                options.value("--hotspot", "[BIND:]PORT", Values.word(), "", "Let a hotspot log in on this UDP port.");
        master = options.value(
                "--master", "HOST[:PORT]", Values.word(), "", "Log in to this private master (port 62031).");
        id = options.value(
                "--id", "ID", Values.number(1, Target.MAX_ID), null, "The radio ID to send from and answer to.");
        passwordFile = options.value(
                "--password-file",
                "FILE",
                Values.text(),
                "",
                "Its first line is the password; or set " + VARIABLE + ".");
        loginId = options.value(
                "--login-id", "ID", Values.number(1, Integer.MAX_VALUE), null, "With --master: the ID to log in with.");
        callsign =
                options.value("--callsign", "CALL", Values.word(), null, "With --master: the callsign to log in with.");
        slot = options.value("--slot", "N", Values.number(1, 2), 2, "The time slot (2).");
        preambles = options.value(
                "--preambles",
                "N",
                Values.number(0, HomebrewConfig.Identity.MAX_PREAMBLES),
                1,
                "Those before a text; each takes 0.9 s (1).");
    }

    boolean isTyped() {
        return (hotspot.typed() || master.typed()) && isGiven();
    }

    boolean isGiven() {
        return isHotspot() || isMaster();
    }

    /** The one that was typed overrides the other's place in the configuration. */
    private boolean isHotspot() {
        return !hotspot.get().isEmpty() && (hotspot.typed() || !master.typed());
    }

    private boolean isMaster() {
        return !master.get().isEmpty() && (master.typed() || !hotspot.typed());
    }

    /** Gives up a link whose settings do not fit together. */
    void reject(BadInputException mistake) {
        (isHotspot() ? hotspot : master).reject(mistake);
    }

    void refuseDetails() {
        Option.refuse(
                "means nothing without --hotspot or --master", id, loginId, callsign, passwordFile, slot, preambles);
    }

    HomebrewConfig linkConfig(Network network, Context context) {
        if (isHotspot() && isMaster()) {
            throw new BadInputException("--hotspot and --master exclude each other; choose one");
        } else if (id.given() == null) {
            throw new BadInputException("name the radio ID that tms is to have on the air, with --id");
        } else if (isHotspot()) {
            Option.refuse("is for --master", loginId, callsign);
        } else if (loginId.given() == null || callsign.given() == null) {
            throw new BadInputException(
                    "--master needs --login-id, such as your ID and two more digits, and --callsign");
        }
        HomebrewConfig.Side side;
        if (isHotspot()) {
            side = HomebrewConfig.Hotspot.parse(hotspot.get());
        } else {
            side = HomebrewConfig.Master.parse(master.get(), loginId.get(), callsign.get());
        }
        var identity = new HomebrewConfig.Identity(id.get(), slot.get(), preambles.get());
        return new HomebrewConfig(network, side, identity, () -> passwordForLogin(context));
    }

    /**
     * By the time of a login, as when this process takes one over, texts may have gone. So a fault is no usage error.
     */
    private Password passwordForLogin(Context context) throws IOException {
        try {
            return password(context);
        } catch (BadInputException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    Password password(Context context) throws IOException {
        String variable = context.environment().getOrDefault(VARIABLE, "");
        boolean fromFile = !passwordFile.get().isEmpty() && (passwordFile.typed() || variable.isEmpty());
        if (fromFile) {
            String content = SecretFile.read(Path.of(passwordFile.get()));
            String firstLine = content.lines().findFirst().orElse("");
            if (firstLine.isEmpty()) {
                throw new BadInputException(
                        "the first line of " + passwordFile.get() + " is empty, and should be the password");
            }
            return new Password(firstLine);
        }
        if (variable.isEmpty()) {
            throw new BadInputException(
                    "the login needs a password; put it in a file and name that with --password-file, or set "
                            + VARIABLE);
        }
        return new Password(variable);
    }
}
