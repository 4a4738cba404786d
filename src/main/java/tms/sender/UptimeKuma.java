package tms.sender;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tms.alarm.PlainState;

/** Gives Uptime Kuma's notifications their monitor as a key, and makes "up" an all-clear. */
final class UptimeKuma {
    /** Its words in a message, and in the titles for ntfy, Discord and Teams. They name the monitor and the state. */
    private static final List<Pattern> WORDINGS = Stream.of(
                    "\\[(.{1,200}?)] \\[(?:[✅🔴⬆⬇]\uFE0F? ?)?(Up|Down)]",
                    "(.{1,200}?) (Up|Down) \\[Uptime-Kuma]",
                    "(?:[✅❌] )?Your service (.{1,200}?) (is up!|went down\\.)",
                    "[✅🔴] \\[(.{1,200}?)] (is back online|went down)")
            .map(wording -> Pattern.compile("(?m)^" + wording))
            .toList();

    private UptimeKuma() {}

    /** Names are not unique, but only its own webhook has a monitor's ID. Each installation counts those from 1. */
    static Notification recognize(Notification given, @Nullable Document document, String sender) {
        String name = document == null ? null : document.at("monitor.name");
        if (document != null && name != null && document.at("heartbeat.status") != null) {
            String id = document.at("monitor.id");
            String path = requireNonNullElse(document.at("monitor.pathName"), name);
            String body = given.body().replace("[" + name + "]", "[" + path + "]");
            Notification grouped = given.withWords(Phrases.says(body, path) ? "" : path, body);
            return identified(
                    grouped, id == null ? name : id + "@" + sender, "1".equals(document.at("heartbeat.status")));
        }
        for (Pattern wording : WORDINGS) {
            Matcher words = wording.matcher(Phrases.bounded(given.title() + "\n" + given.body()));
            if (given.key() == null && words.find()) {
                return identified(given, words.group(1), !Phrases.says(words.group(2), "down"));
            }
        }
        return given;
    }

    private static Notification identified(Notification given, String monitor, boolean isUp) {
        return given.identifiedAs("uptime-kuma", isUp ? PlainState.OVER : PlainState.FIRING, "uptime-kuma:" + monitor);
    }
}
