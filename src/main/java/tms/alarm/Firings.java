package tms.alarm;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tms.system.Sha256;

/**
 * The alerts that an alarm is known to have, and what a notification changes in them. An alarm is over when its own alerts
 * are, in whatever order the notifications come.
 *
 * @param byFingerprint each alert's latest firing
 */
record Firings(Map<Long, Firing> byFingerprint) {
    static final Firings NONE = new Firings(Map.of());

    /** Those that are over are kept only to know a late notification by. */
    private static final int MOST_ENDED = 1000;

    /** The start is in milliseconds by the sender's clock, or 0 if it gives none. */
    record Firing(long start, boolean fires, String words) {}

    /** A notification's own. The key is part of each fingerprint, so that one index finds an alert's alarm. */
    static Firings of(String key, AlertSet listed) {
        Map<Long, Firing> alerts = new LinkedHashMap<>();
        for (AlertSet.Alert alert : listed.alerts()) {
            var firing = new Firing(
                    alert.start() == null ? 0 : alert.start().toEpochMilli(),
                    alert.fires(),
                    alert.fires() ? alert.words() : "");
            alerts.merge(Sha256.checksum(key + "\0" + alert.id()), firing, (one, other) -> one.fires ? one : other);
        }
        return new Firings(alerts);
    }

    boolean anyFires() {
        return byFingerprint.values().stream().anyMatch(Firing::fires);
    }

    List<String> firingWords() {
        return byFingerprint.values().stream()
                .filter(Firing::fires)
                .map(Firing::words)
                .toList();
    }

    /** Without those that are about an earlier firing than is known. */
    Firings withoutStale(Firings known) {
        Map<Long, Firing> current = new LinkedHashMap<>(byFingerprint);
        current.entrySet().removeIf(alert -> {
            Firing later = known.byFingerprint.get(alert.getKey());
            return later != null && alert.getValue().start != 0 && alert.getValue().start < later.start;
        });
        return new Firings(current);
    }

    /** Those that fire here, and were not known to fire since the same start. */
    List<Firing> newBeside(Firings known) {
        List<Firing> fresh = new ArrayList<>();
        byFingerprint.forEach((fingerprint, firing) -> {
            Firing before = known.byFingerprint.get(fingerprint);
            if (firing.fires && (before == null || !before.fires || before.start != firing.start)) {
                fresh.add(firing);
            }
        });
        return fresh;
    }

    /**
     * What is known after a notification. One that fires lists all that its sender still has, so the others are dropped,
     * unless they began after all of those: then this notification is the older one.
     */
    Firings after(Firings listed) {
        Firings news = listed.withoutStale(this);
        long latestStart = listed.byFingerprint.values().stream()
                .mapToLong(Firing::start)
                .max()
                .orElse(0);
        boolean isWhole = news.anyFires();
        Map<Long, Firing> merged = new LinkedHashMap<>(news.byFingerprint);
        byFingerprint.forEach((fingerprint, firing) -> {
            boolean isDropped = firing.fires ? isWhole && firing.start <= latestStart : merged.size() >= MOST_ENDED;
            if (!isDropped || listed.byFingerprint.containsKey(fingerprint)) {
                merged.putIfAbsent(fingerprint, firing);
            }
        });
        return new Firings(merged);
    }
}
