package tms.listen;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tms.alarm.Alarm;
import tms.alarm.AlertSet;
import tms.alarm.Expectation;
import tms.alarm.NewQuestion;
import tms.protocol.Target;

/** A sender of one alarm in a {@link Simulation}: it raises it, rewords it, repeats it and resolves it. */
final class SimulationMonitor {
    /** How a sender says which alarm it means. */
    enum Kind {
        NO_KEY,
        KEY,
        KEY_FROM_WORDS,

        /** As Alertmanager does. All such senders have one key and the same fingerprints, as two sites with one route do. */
        ALERTS
    }

    final String name;
    final Kind kind;

    /** Whether it goes to a talkgroup. That has a screen behind each station. */
    final boolean isForTalkgroup;

    /** The radios whose screens are judged, or for a talkgroup the stations. */
    final List<Integer> radios;

    /** Null for a plain alarm. */
    final NewQuestion.Rules rules;

    final Duration coolDown;

    /** Whether it fires by the notifications that have arrived, leaving out those that were overtaken. */
    boolean fires;

    private final Random random;
    private final List<Alarm> overtaken = new ArrayList<>();
    private final List<Alarm> ofThisFiring = new ArrayList<>();
    private Instant start;
    private int wording;
    private boolean hasSecondAlert;

    SimulationMonitor(String name, int stations, Random random) {
        this.name = name;
        this.random = random;
        kind = List.of(Kind.NO_KEY, Kind.KEY, Kind.KEY_FROM_WORDS, Kind.ALERTS, Kind.ALERTS)
                .get(random.nextInt(5));
        rules = random.nextInt(3) == 0 ? NewQuestion.Rules.of(Expectation.DEFAULT, Duration.ofSeconds(20), 1) : null;
        isForTalkgroup = rules == null && random.nextInt(4) == 0;
        radios = isForTalkgroup
                ? IntStream.range(0, stations).boxed().toList()
                : List.of(List.of(1), List.of(1, 2), List.of(1, 2), List.of(3, 1))
                        .get(random.nextInt(4));
        coolDown = Duration.ofSeconds(List.of(0, 0, 20, 3600).get(random.nextInt(4)));
        start = Instant.EPOCH.plusMillis(1 + Math.floorMod(name.hashCode(), 1000));
    }

    Target target(int radio) {
        return isForTalkgroup ? Target.group(9) : Target.radio(radio);
    }

    /** The words stay the same from one firing to the next, which is what tempts a cool-down. */
    String firingWords() {
        return name + " FIRING v" + wording;
    }

    String allClear() {
        return "RESOLVED: " + name;
    }

    /** Its next notification. */
    Alarm next() {
        if (!overtaken.isEmpty() && random.nextInt(4) == 0) {
            return overtaken.get(random.nextInt(overtaken.size()));
        }
        if (!fires) {
            return begin();
        }
        return switch (random.nextInt(7)) {
            case 0 -> reword();
            case 1, 2 -> repeat();
            case 3 -> kind == Kind.ALERTS ? beginBeforeTheAllClearArrives() : repeat();
            default -> resolve();
        };
    }

    private Alarm begin() {
        overtaken.addAll(ofThisFiring);
        ofThisFiring.clear();
        start = start.plusSeconds(1);
        hasSecondAlert = false;
        fires = true;
        return repeat();
    }

    private Alarm beginBeforeTheAllClearArrives() {
        resolve();
        return begin();
    }

    private Alarm reword() {
        if (kind == Kind.KEY || kind == Kind.ALERTS) {
            wording++;
            hasSecondAlert = true;
        }
        return repeat();
    }

    private Alarm resolve() {
        fires = false;
        return repeat();
    }

    /** Says how the alarm stands. */
    Alarm repeat() {
        String key = switch (kind) {
            case NO_KEY -> null;
            case KEY, KEY_FROM_WORDS -> name;
            case ALERTS -> "route";
        };
        boolean urgent = random.nextInt(5) == 0;
        var alarm = new Alarm(
                fires ? firingWords() : allClear(), key, !fires, urgent, alerts(), kind == Kind.KEY_FROM_WORDS);
        // Only a later start of each of its alerts shows that a notification that fires is out of date.
        if (kind == Kind.ALERTS && !(fires && hasSecondAlert)) {
            ofThisFiring.add(alarm);
        }
        return alarm;
    }

    private AlertSet alerts() {
        if (kind != Kind.ALERTS) {
            return null;
        }
        List<AlertSet.Alert> alerts = Stream.of("first", "second")
                .limit(hasSecondAlert ? 2 : 1)
                .map(id -> new AlertSet.Alert(id, start, fires, name + " " + id))
                .toList();
        return new AlertSet(alerts, 0, name);
    }

    @Override
    public String toString() {
        return name + " (" + kind + (rules == null ? "" : ", asks") + ", cool-down " + coolDown + ", to "
                + (isForTalkgroup ? target(0) : radios) + ")";
    }
}
