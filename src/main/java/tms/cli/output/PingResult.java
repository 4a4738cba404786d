package tms.cli.output;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tms.protocol.Target;
import tms.station.Outcome;
import tms.strings.SafeText;
import tms.strings.Wording;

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
        row.put("target", target.toString())
                .put("to", to.hasId() ? to.id() : null)
                .put("name", name)
                .put("status", status());
        row.put("rtt_ms", online() ? rtt().toMillis() : null)
                .put("sent", sent())
                .put("received", answered().size())
                .putAddress("station", online() ? answered().get(0).station() : 0)
                .put("error", error());
    }

    @Override
    public String plain(Palette palette) {
        String error = error();
        return Wording.party(target, name) + "  " + palette.paint(status(), online())
                + (online() ? "  " + Wording.duration(rtt()) : "")
                + (echoes.size() > 1 ? "  " + answered().size() + " of " + sent() + " answered" : "")
                + (error == null ? "" : "  (" + SafeText.line(error) + ")");
    }
}
