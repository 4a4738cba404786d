package tms.sender;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Knows Uptime Kuma's notifications by their words, which are the same whichever webhook or mail carries them. */
final class UptimeKuma {
    private static final Pattern MESSAGE = Pattern.compile("\\[(.{1,200}?)] \\[(?:(?:✅|🔴|⬆|⬇)\uFE0F? ?)?(Up|Down)]");
    private static final Pattern NTFY_TITLE = Pattern.compile("(.{1,200}?) (Up|Down) \\[Uptime-Kuma]");

    private UptimeKuma() {}

    /** Gives one of its notifications the monitor's name as its key, and makes "up" an all-clear. */
    static void recognize(Notification notification, @Nullable JsonNode document) {
        String monitor = document == null ? null : Documents.at(document, "monitor.name");
        String status = document == null ? null : Documents.at(document, "heartbeat.status");
        if (monitor != null && status != null) {
            apply(notification, monitor, status.equals("1"));
            return;
        }
        for (Matcher words : List.of(
                MESSAGE.matcher(notification.title),
                MESSAGE.matcher(notification.body),
                NTFY_TITLE.matcher(notification.title))) {
            if (notification.key == null && words.lookingAt()) {
                apply(notification, words.group(1), words.group(2).equals("Up"));
            }
        }
    }

    private static void apply(Notification notification, String monitor, boolean isUp) {
        notification.shape = "uptime-kuma";
        notification.key = "uptime-kuma:" + monitor;
        notification.resolved = isUp;
    }
}
