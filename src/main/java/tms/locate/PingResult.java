package tms.locate;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.strings.SafeText;
import tms.strings.Wording;
import tms.terminal.JsonLine;
import tms.terminal.Palette;
import tms.terminal.Result;

/** What a radio's echoes came to. */
public record PingResult(Target target, Target to, @Nullable String name, List<Outcome> echoes) implements Result {
    private List<Outcome> answered() {
        return echoes.stream()
                .filter(echo -> echo.status() == Outcome.Status.DELIVERED)
                .toList();
    }

    public boolean online() {
        return !answered().isEmpty();
    }

    private long sent() {
        return echoes.stream().filter(echo -> echo.attempts() > 0).count();
    }

    private @Nullable String error() {
        if (online()) {
            return null;
        }
        return echoes.stream()
                .map(Outcome::error)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    private String status() {
        boolean bounced = echoes.stream().anyMatch(echo -> echo.status() == Outcome.Status.UNREACHABLE);
        if (online()) {
            return "online";
        }
        if (bounced) {
            return "unreachable";
        }
        if (sent() == 0) {
            return "not_sent";
        }
        return "silent";
    }

    private Duration rtt() {
        return Duration.ofMillis(Math.round(answered().stream()
                .mapToLong(echo -> echo.elapsed().toMillis())
                .average()
                .orElse(0)));
    }

    @Override
    public void write(JsonLine row) {
        row.put("target", target.toString());
        row.putId("to", to);
        row.put("name", name);
        row.put("status", status());
        if (online()) {
            row.put("rtt_ms", rtt().toMillis());
        }
        row.put("sent", sent());
        row.put("received", answered().size());
        if (online()) {
            row.putAddress("station", answered().get(0).station());
        }
        row.put("error", error());
    }

    @Override
    public String plain(Palette palette) {
        String error = error();
        var line = new StringJoiner("  ");
        line.add(Wording.party(target, name));
        line.add(palette.paint(status(), online()));
        if (online()) {
            line.add(Wording.duration(rtt()));
        }
        if (echoes.size() > 1) {
            line.add(answered().size() + " of " + sent() + " answered");
        }
        if (error != null) {
            line.add("(" + SafeText.line(error) + ")");
        }
        return line.toString();
    }
}
