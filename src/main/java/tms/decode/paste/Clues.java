package tms.decode.paste;

import java.util.regex.Pattern;
import java.util.stream.Stream;
import tms.decode.event.EmptyCause;
import tms.decode.event.InputStatistics;
import tms.decode.line.LogLine;

/** Notes the lines that tell why a text has nothing to decode. It is asked only until a first message is found. */
final class Clues {
    private static final Pattern TCPDUMP = Pattern.compile("\\bIP6? \\S++ > \\S+: |^\\S++ > \\S+: .*UDP, length");
    private static final Pattern TSHARK = Pattern.compile("\\sUDP\\s++\\d++\\s.*Len=\\d");
    private static final Pattern COMMENTED_HEX =
            Pattern.compile("(?:#|//)[^\\d]{0,40}+(?:(?:0x)?\\p{XDigit}{2}[ ,:]*+){5}");
    private static final Pattern BARE_ESCAPES = Pattern.compile("^b?(?:x\\p{XDigit}{2}.?){3}");
    private static final int LOOKED_AT = 300;

    private Clues() {}

    static void note(LogLine line, InputStatistics statistics) {
        String text = line.text().substring(0, Math.min(line.text().length(), LOOKED_AT));
        if (text.contains("DMR Slot ") && text.contains(" data ")) {
            statistics.suspect(EmptyCause.MMDVM_LEVEL);
        } else if (text.contains("DMR Slot ") && text.contains(", Data ")) {
            statistics.ruleOut(EmptyCause.MMDVM_LEVEL);
        } else if (text.contains("DMR PDU Payload")) {
            statistics.ruleOut(EmptyCause.DSD_WITHOUT_PAYLOADS);
        } else if (isDataInDsd(text)) {
            statistics.suspect(EmptyCause.DSD_WITHOUT_PAYLOADS);
        } else if (text.startsWith("0x0000:")) {
            statistics.ruleOut(EmptyCause.TCPDUMP_WITHOUT_BYTES);
        } else if (text.contains(" > ") && TCPDUMP.matcher(text).find()) {
            statistics.suspect(EmptyCause.TCPDUMP_WITHOUT_BYTES);
        } else if (text.contains("Len=") && TSHARK.matcher(text).find()) {
            statistics.suspect(EmptyCause.TSHARK_WITHOUT_BYTES);
        } else if (COMMENTED_HEX.matcher(text).lookingAt()) {
            statistics.suspect(EmptyCause.COMMENTED_OUT);
        } else if (BARE_ESCAPES.matcher(text).lookingAt()) {
            statistics.suspect(EmptyCause.UNQUOTED_ESCAPES);
        }
    }

    private static boolean isDataInDsd(String line) {
        boolean isDataBurst =
                line.contains("Sync: ") && Stream.of("| DATA", "| R1", "| R34").anyMatch(line::contains);
        return isDataBurst || (line.startsWith("Slot ") && line.contains(" Data Header"));
    }
}
