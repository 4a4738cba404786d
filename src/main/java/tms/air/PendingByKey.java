package tms.air;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Unfinished work by key. It is bounded: the oldest entry is given up to make room. */
final class PendingByKey<V> {
    private static final int MAX_ENTRIES = 256;

    private final Map<Long, V> entries = new LinkedHashMap<>();
    private final Consumer<V> giveUp;

    PendingByKey(Consumer<V> giveUp) {
        this.giveUp = giveUp;
    }

    @Nullable
    V get(long key) {
        return entries.get(key);
    }

    @Nullable
    V remove(long key) {
        return entries.remove(key);
    }

    void put(long key, V value) {
        giveUp(key);
        entries.put(key, value);
        if (entries.size() > MAX_ENTRIES) {
            giveUp(entries.keySet().iterator().next());
        }
    }

    void giveUp(long key) {
        V value = null;
        if (!entries.isEmpty()) {
            value = entries.remove(key);
        }
        if (value != null) {
            giveUp.accept(value);
        }
    }

    void giveUpAll() {
        for (long key : List.copyOf(entries.keySet())) {
            giveUp(key);
        }
    }
}
