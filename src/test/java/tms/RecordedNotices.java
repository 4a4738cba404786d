package tms;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import tms.strings.Notices;

/** Keeps notices for a test to look at. */
public final class RecordedNotices implements Notices {
    public final List<String> lines = new CopyOnWriteArrayList<>();

    @Override
    public void note(String message) {
        lines.add(message);
    }

    @Override
    public void warn(String message) {
        lines.add("warning: " + message);
    }
}
