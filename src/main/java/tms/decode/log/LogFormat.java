package tms.decode.log;

import java.util.List;
import tms.decode.dissector.Dissection;
import tms.decode.line.LogLine;

/**
 * The log of one program, read by its structure. To add one, implement this and add it to {@link #all}. */
public interface LogFormat {
    /** A reader for each known log. */
    static List<LogFormat> all(Dissection out) {
        return List.of(
                new DsdFmeLog(out),
                new MmdvmHostLog(out),
                new TsharkLog(out),
                new TmsLog(out),
                new SdrtrunkLog(out),
                new Op25Log(out),
                new DmrDecodeLog(out));
    }

    /** Whether a line can only be from this program. A paste may start anywhere in an entry. */
    boolean claims(LogLine line);

    /** Reads a claimed line, and each after it. Returns false for the first line that is not of this format. */
    boolean read(LogLine line);

    /** Hands over what it has collected, since such a line has come, or the input has ended. */
    void flush();

    /** The input has ended, so a transmission that is still short of blocks will get no more. */
    default void finish() {}
}
